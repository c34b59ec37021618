% Checks transparent predicates, the operators of modules, and questions about modules and files.
:- module(module_contexts, [main/0]).
:- use_module(loading/callers).
:- import(callers:helper/1).

:- dynamic noted/1.

:- module_transparent far:whence/1.
:- det(far:pick/1).

far:whence(Module) :- context_module(Module).
far:pick(X) :- member(X, [a, b]).
private(found).
base(Path, Base) :- file_base_name(Path, Base).

t(context, M) :- caller(M).
t(context_by_call, Ms) :- length(Ms, 1), maplist(caller, Ms).
t(context_qualified, M) :- callers:caller(M).
t(context_passed_on, M) :- passes_on(M).
t(context_ends_at_other_predicates, M) :- through_helper(M).
t(context_given, M) :- @(caller(M), elsewhere).
t(context_given_to_built_in, X) :- @(assertz(fact(1)), elsewhere), elsewhere:fact(X).
t(declared_for_other_module, M) :- far:whence(M) ; @(far:whence(M), near).
t(wrapped_for_other_module, X) :- far:pick(X).
t(no_arguments, X) :- note, retract(noted(X)).
t(goals, Xs) :- runs(private(X), X, Xs).
t(qualified_argument, Xs) :- runs(lists:member(X, [a, b]), X, Xs).
t(cut_stays_inside, X-Y) :- member(X, [1, 2]), first(member(Y, [a, b])).
t(property, yes) :- predicate_property(caller(_), transparent).
t(imported, M) :- helper(M).
t(imported_at_run_time, M) :- other:import(callers:caller/1), Goal = other:caller(M), call(Goal).

t(operator_hidden, P) :- current_op(P, _, by).
t(operator_of_module, P-T) :- current_op(P, T, callers:by).
t(operator_exported, P) :- current_op(P, _, module_contexts:(~>)).
t(operator_removed, P) :- current_op(P, _, callers:rdiv).
t(operator_read, T) :- term_string(T, "1 by 2 mod 3", [module(callers)]).
t(operator_not_read, T) :- term_string(T, "1 by 2").
t(operator_written, S) :- term_string(by(1, rdiv(2, 3)), S, [module(callers)]).
t(operator_added, P) :- op(300, fy, callers:twice), ( current_op(P, _, callers:twice) ; current_op(P, _, twice) ).
t(operator_of_user_seen, P) :- op(300, fy, user:thrice), current_op(P, _, callers:thrice).

t(exports, Sorted) :- module_property(callers, exports(All)), msort(All, Sorted).
t(class, C) :- member(M, [callers, lists, user]), module_property(M, class(C)).
t(exported_operators, Os) :- module_property(callers, exported_operators(Os)).
t(file, B) :- module_property(callers, file(F)), is_absolute_file_name(F), base(F, B).
t(module_of_file, M) :- source_file(callers:helper(_), F), module_property(M, file(F)).
t(no_module, P) :- module_property(nowhere, P).
t(source_of_own, B) :- source_file(main, F), base(F, B).
t(file_of_predicate, B) :- predicate_property(caller(_), file(F)), base(F, B).
t(file_in_any_module, M) :- once(predicate_property(M:private(_), file(_))).
t(source_of_none, F) :- source_file(nothing, F).
t(sources, B) :- source_file(F), base(F, B), memberchk(B, ['callers.pl', 'plain.pl']).
t(source_consulted, B) :- consult(loading/plain), source_file(F), base(F, B), B == 'plain.pl'.

main :-
    forall(clause(t(Name, _), _),
           (   catch(findall(X, t(Name, X), Xs), error(Formal, _), ( functor(Formal, Xs, _) )),
               writeq(Name = Xs), nl
           )).
