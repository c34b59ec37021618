% Errors that SWI-Prolog does not raise, or words differently.
:- include('iso/error_driver').

% It has no such predicates.
_ ^ _ raises instantiation_error.
_ ^ 1.5 raises type_error(callable, 1.5).
text_concat(_, b, _) raises instantiation_error.
text_concat(f(x), b, _) raises type_error(atom, f(x)).
truncate(_, _) raises instantiation_error.
truncate(foo, _) raises type_error(evaluable, foo/0).

% It succeeds or fails on these wrong arguments, at most with a warning.
@(true, _) raises instantiation_error.
atom_number(f(x), 1) raises type_error(atom, f(x)).
atom_string(a, f(x)) raises type_error(string, f(x)).
call_continuation(_) raises instantiation_error.
call_continuation(foo) raises type_error(list, foo).
copy_stream_data(in, out, -1) raises type_error(nonneg, -1).
current_arithmetic_function(_) raises instantiation_error.
functor(f(a), _, _, foo) raises domain_error(functor_type, foo).
get(foo) raises type_error(character, foo).
import(foo) raises type_error(predicate_indicator, foo).
initialization(_) raises instantiation_error.
initialization(1.5) raises type_error(callable, 1.5).
initialization(_, now) raises instantiation_error.
nth_clause(fixed(_), foo, _) raises type_error(integer, foo).
phrase([a|_], []) raises instantiation_error.
put_attrs(_, foo) raises type_error(attributes, foo).
see(out) raises permission_error(input, stream, out).
string_chars(a, foo) raises type_error(list, foo).
tell(in) raises permission_error(output, stream, in).
term_hash(a, -1, 10, _) raises domain_error(not_less_than_zero, -1).
use_module(library(lists), foo) raises type_error(list, foo).

% It raises another error.
atomic_concat(f(x), b, _) raises type_error(text, f(x)).
bounded_number(_, _, foo) raises type_error(evaluable, foo/0).
consult(1.5) raises type_error(file_path, 1.5).
create_prolog_flag(other, a, [access(none)]) raises domain_error(access, none).
date_time_stamp(foo, _) raises type_error(date, foo).
directory_file_path(_, b, _) raises instantiation_error.
dynamic(_) raises instantiation_error.
format(1.5, '', []) raises domain_error(stream_or_alias, 1.5).
freeze(X, true), numbervars(X) raises type_error(free_of_attvar, _).
seek(in, foo, bof, _) raises type_error(integer, foo).
set_prolog_stack(_, min_free(1)) raises instantiation_error.
set_prolog_stack(global, limit(foo)) raises type_error(evaluable, foo/0).
sort(foo, @<, [b, a], _) raises type_error(integer, foo).
stream_position_data(foo, '$stream_position'(0, 0, 0, 0), _) raises domain_error(stream_position_data, foo).
tnot(_) raises instantiation_error.
abolish_table_subgoals(_) raises instantiation_error.
abolish_table_subgoals(1.5) raises type_error(callable, 1.5).
residual_goals(_) raises instantiation_error.
use_foreign_library(a) raises permission_error(load, foreign_library, a).
use_foreign_library(a, b) raises permission_error(load, foreign_library, a).
load_foreign_library(a) raises permission_error(load, foreign_library, a).
load_foreign_library(a, b) raises permission_error(load, foreign_library, a).
unload_file(_) raises instantiation_error.
upcase_atom(a, f(x)) raises type_error(atomic, f(x)).
wildcard_match('[a', a) raises domain_error(pattern, '[a').
write_term(a, [quoted|_]) raises instantiation_error.
fast_term_serialized(_, "1") raises syntax_error(serialized_term_expected).
trie_property(foo, _) raises type_error(trie, foo).
X = f(X), variant_hash(X, _) raises type_error(acyclic_term, _).
abolish_nonincremental_tables(foo) raises type_error(list, foo).
license(_) raises instantiation_error.
license(_, part) raises instantiation_error.
version(_) raises instantiation_error.
get_prolog_backtrace(a, _) raises type_error(nonneg, a).
get_prolog_backtrace(1, _, foo) raises type_error(list, foo).
print_prolog_backtrace(user_output, [foo]) raises type_error(stack_frame, foo).
print_prolog_backtrace(user_output, [], foo) raises type_error(list, foo).
backtrace(_) raises instantiation_error.
