% The errors of control. SWI-Prolog raises the same.
:- include('iso/error_driver').

nowhere:nothing raises existence_error(procedure, nowhere:nothing/0).
$(fail) raises determinism_error(fail, det, fail, goal).
$(member(a, [a, a])) raises determinism_error(member(a, [a, a]), det, nondet, goal).
[nofile] raises existence_error(source_sink, nofile).
call((_, true)) raises instantiation_error.
call((true, _)) raises instantiation_error.
call((_ ; true)) raises instantiation_error.
call((fail ; _)) raises instantiation_error.
call((_ -> true)) raises instantiation_error.
call((true -> _)) raises instantiation_error.
call((_ *-> true)) raises instantiation_error.
call((true *-> _)) raises instantiation_error.
call(\+(_)) raises instantiation_error.
call(user : _) raises instantiation_error.
call('|'(_, true)) raises instantiation_error.
call('|'(fail, _)) raises instantiation_error.
call($(_)) raises instantiation_error.
call(@(_, user)) raises instantiation_error.
call(@(true, -1)) raises type_error(module, -1).
apply(nothing, [a]) raises existence_error(procedure, nothing/1).
apply(_, [a]) raises instantiation_error.
apply(-1, [a]) raises type_error(callable, -1).
apply(atom, _) raises instantiation_error.
apply(atom, foo) raises type_error(list, foo).
apply(atom, [a|_]) raises instantiation_error.
bagof(a, _, _) raises instantiation_error.
bagof(a, -1, _) raises type_error(callable, -1).
call(nothing) raises existence_error(procedure, nothing/0).
call(nothing, a) raises existence_error(procedure, nothing/1).
call((fail, 1)) raises type_error(callable, (fail, 1)).
call((write(a), 1)) raises type_error(callable, (write(a), 1)).
call(_, a, b, c, d, e) raises instantiation_error.
call(1, a, b, c, d, e, f, g) raises type_error(callable, 1).
call(_) raises instantiation_error.
call(-1) raises type_error(callable, -1).
call(_, a) raises instantiation_error.
call(-1, a) raises type_error(callable, -1).
call(_, a, a) raises instantiation_error.
call(-1, a, a) raises type_error(callable, -1).
call(_, 1, 2, _) raises instantiation_error.
call(-1, 1, 2, _) raises type_error(callable, -1).
call(plus, _, 2, _) raises instantiation_error.
call(plus, foo, 2, _) raises type_error(integer, foo).
call(plus, 1, _, _) raises instantiation_error.
call(plus, 1, foo, _) raises type_error(integer, foo).
call(plus, 1, 2, foo) raises type_error(integer, foo).
call(_, _, _, _, _) raises instantiation_error.
call(-1, _, _, _, _) raises type_error(callable, -1).
call(sub_atom(a), foo, _, _, _) raises type_error(integer, foo).
call(sub_atom(a), -1, _, _, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom(a), _, foo, _, _) raises type_error(integer, foo).
call(sub_atom(a), _, -1, _, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom(a), _, _, foo, _) raises type_error(integer, foo).
call(sub_atom(a), _, _, -1, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom(a), _, _, _, f(x)) raises type_error(atom, f(x)).
call(_, a, _, _, _, _) raises instantiation_error.
call(-1, a, _, _, _, _) raises type_error(callable, -1).
call(sub_atom, _, _, _, _, _) raises instantiation_error.
call(sub_atom, f(x), _, _, _, _) raises type_error(atom, f(x)).
call(sub_atom, a, foo, _, _, _) raises type_error(integer, foo).
call(sub_atom, a, -1, _, _, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom, a, _, foo, _, _) raises type_error(integer, foo).
call(sub_atom, a, _, -1, _, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom, a, _, _, foo, _) raises type_error(integer, foo).
call(sub_atom, a, _, _, -1, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom, a, _, _, _, f(x)) raises type_error(atom, f(x)).
call(_, a, a, a, a, a, a) raises instantiation_error.
call(-1, a, a, a, a, a, a) raises type_error(callable, -1).
call(_, a, a, a, a, a, a, a) raises instantiation_error.
call(-1, a, a, a, a, a, a, a) raises type_error(callable, -1).
call_cleanup(_, true) raises instantiation_error.
call_cleanup(-1, true) raises type_error(callable, -1).
call_cleanup(true, _) raises instantiation_error.
call_cleanup(true, -1) raises type_error(callable, -1).
call_cleanup(_, _, true) raises instantiation_error.
call_cleanup(-1, _, true) raises type_error(callable, -1).
call_cleanup(true, _, _) raises instantiation_error.
call_cleanup(true, _, -1) raises type_error(callable, -1).
call_continuation([a|_]) raises type_error(continuation, a).
call_dcg(_, [], _) raises instantiation_error.
call_dcg(-1, [], _) raises type_error(callable, -1).
call_residue_vars(_, _) raises instantiation_error.
call_residue_vars(-1, _) raises type_error(callable, -1).
call_with_depth_limit(_, 10, _) raises instantiation_error.
call_with_depth_limit(-1, 10, _) raises type_error(callable, -1).
call_with_depth_limit(true, _, _) raises instantiation_error.
call_with_depth_limit(true, foo, _) raises type_error(integer, foo).
call_with_depth_limit(true, -1, _) raises domain_error(not_less_than_zero, -1).
call_with_inference_limit(_, 1000, _) raises instantiation_error.
call_with_inference_limit(-1, 1000, _) raises type_error(callable, -1).
call_with_inference_limit(true, _, _) raises instantiation_error.
call_with_inference_limit(true, foo, _) raises type_error(integer, foo).
call_with_inference_limit(true, -1, _) raises domain_error(not_less_than_zero, -1).
catch(_, ball, true) raises instantiation_error.
catch(throw(a), a, _) raises instantiation_error.
catch_with_backtrace(_, ball, true) raises instantiation_error.
dcg_translate_rule((1 --> a), _) raises type_error(callable, 1).
dcg_translate_rule((a --> 1), _) raises type_error(callable, 1).
dcg_translate_rule((_ --> a), _) raises instantiation_error.
expand_term((a --> 1), _) raises type_error(callable, 1).
expand_term((a --> 1), _, _, _) raises type_error(callable, 1).
findall(a, _, _) raises instantiation_error.
findall(a, -1, _) raises type_error(callable, -1).
findall(a, _, _, _) raises instantiation_error.
findall(a, -1, _, _) raises type_error(callable, -1).
forall(_, true) raises instantiation_error.
forall(-1, true) raises type_error(callable, -1).
forall(true, _) raises instantiation_error.
forall(true, -1) raises type_error(callable, -1).
freeze(X, atom_length(_, _)), X = a raises instantiation_error.
freeze(a, _) raises instantiation_error.
freeze(a, -1) raises type_error(callable, -1).
halt(_) raises instantiation_error.
halt(a) raises type_error(integer, a).
ignore(_) raises instantiation_error.
ignore(-1) raises type_error(callable, -1).
import(_) raises instantiation_error.
import(-1) raises type_error(predicate_indicator, -1).
not(_) raises instantiation_error.
not(-1) raises type_error(callable, -1).
nth_clause(_, _, _) raises instantiation_error.
nth_clause(-1, _, _) raises type_error(callable, -1).
nth_clause(d(_), _, foo) raises type_error(db_reference, foo).
once(_) raises instantiation_error.
once(-1) raises type_error(callable, -1).
phrase(1, []) raises type_error(callable, 1).
phrase(nothing, []) raises existence_error(procedure, nothing/2).
phrase(_, []) raises instantiation_error.
phrase(-1, []) raises type_error(callable, -1).
phrase([], foo) raises type_error(list, foo).
phrase(_, [], _) raises instantiation_error.
phrase(-1, [], _) raises type_error(callable, -1).
phrase([], foo, _) raises type_error(list, foo).
phrase([], [], foo) raises type_error(list, foo).
reset(_, _, _) raises instantiation_error.
reset(-1, _, _) raises type_error(callable, -1).
reset(true, _, foo) raises uninstantiation_error(foo).
set_prolog_stack(global, _) raises instantiation_error.
setof(a, _, _) raises instantiation_error.
setof(a, -1, _) raises type_error(callable, -1).
setup_call_catcher_cleanup(_, true, _, true) raises instantiation_error.
setup_call_catcher_cleanup(-1, true, _, true) raises type_error(callable, -1).
setup_call_catcher_cleanup(true, _, _, true) raises instantiation_error.
setup_call_catcher_cleanup(true, -1, _, true) raises type_error(callable, -1).
setup_call_catcher_cleanup(true, true, _, _) raises instantiation_error.
setup_call_catcher_cleanup(true, true, _, -1) raises type_error(callable, -1).
setup_call_cleanup(_, true, true) raises instantiation_error.
setup_call_cleanup(-1, true, true) raises type_error(callable, -1).
setup_call_cleanup(true, _, true) raises instantiation_error.
setup_call_cleanup(true, -1, true) raises type_error(callable, -1).
setup_call_cleanup(true, true, _) raises instantiation_error.
setup_call_cleanup(true, true, -1) raises type_error(callable, -1).
shift(a) raises existence_error(reset, a).
shift_for_copy(a) raises existence_error(reset, a).
sig_atomic(_) raises instantiation_error.
source_file(-1, _) raises type_error(callable, -1).
throw(_) raises instantiation_error.
tnot(fixed(1)) raises permission_error(tnot, non_tabled_procedure, fixed/1).
tnot(foo) raises permission_error(tnot, non_tabled_procedure, foo/0).
