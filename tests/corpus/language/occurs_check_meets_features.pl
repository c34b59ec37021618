% The flag occurs_check takes hold in the clause that sets it, in those that wait, and beside other features.
:- dynamic fact/2, rule/2.
fact(X, [a, g(b, X)]).
rule(X, Y) :- Y = h(X, _), true.

:- table same/2.
same(X, X).

nested(X, f(a, g(Y, h(X)), Y)).
first_use :- X = f(X).
unused(X) :- Y = f(X), X = Y.
guarded(X, R) :- ( X = f(X) -> R = bound ; R = free ).
after_cut(X, X, first) :- !.
after_cut(_, _, second).

grow(0, T, T) :- !.
grow(N, T0, T) :- M is N - 1, grow(M, s(T0, N), T).

probe(nested, _) :- nested(X, X).
probe(nested_inside, _) :- nested(X, f(_, g(X, _), _)), nested(Y, f(_, Y, _)).
probe(first_use, _) :- first_use.
probe(unused, _) :- unused(_).
probe(guarded, R) :- guarded(_, R).
probe(after_cut, R) :- after_cut(X, f(X), R).
probe(not_unifiable, _) :- X \= f(X).
probe(negation, _) :- \+ X = f(X).
probe(fact, _) :- fact(X, X).
probe(rule, _) :- rule(X, X).
probe(built_goal, _) :- G =.. [=, X, f(X)], call(G).
probe(univ, _) :- X =.. [f, X].
probe(sort, _) :- msort([X], X).
probe(tabled, _) :- same(X, Y), Y = f(X).
probe(frozen, R) :- freeze(X, R = woken), X = f(X).
probe(frozen_harmless, R) :- freeze(X, R = woken), nested(_, X).
probe(in_woken_goal, _) :- freeze(X, Y = f(Y)), X = 1.
probe(collected, _) :- grow(300, X, T), garbage_collect, X = T.
probe(subsumes, _) :- \+ subsumes_term(X, f(X)).
probe(explicit, _) :- unify_with_occurs_check(f(X, Y), f(Y, g(_))), nonvar(X).

outcome(Name, Outcome) :-
    catch(( probe(Name, R) -> ( var(R) -> Outcome = yes ; Outcome = R ) ; Outcome = no ),
          error(occurs_check(V, T), _),
          ( var(V), compound(T), acyclic_term(T), Outcome = error )).

under(Flag, Name, Outcome) :-
    setup_call_cleanup(set_prolog_flag(occurs_check, Flag), outcome(Name, Outcome),
                       set_prolog_flag(occurs_check, false)).

switch_on :- set_prolog_flag(occurs_check, true).

waiting(X, R) :- member(R, [before, after]), ( R == after -> X = f(X) ; switch_on, fail ).
waiting(_, refused).

main :-
    waiting(_, R), format("a waiting clause: ~w~n", [R]), !,
    set_prolog_flag(occurs_check, false), guarded(_, Off),
    set_prolog_flag(occurs_check, true), ( X = f(X) -> On = bound ; On = free ),
    set_prolog_flag(occurs_check, false), format("the running clause: ~w, ~w~n", [Off, On]),
    forall(member(Name, [nested, nested_inside, first_use, unused, guarded, after_cut, not_unifiable, negation,
                         fact, rule, built_goal, univ, sort, tabled, frozen, frozen_harmless,
                         in_woken_goal, collected, subsumes, explicit]),
           ( findall(O, ( member(Flag, [false, true, error]), under(Flag, Name, O) ), Os),
             format("~w: ~w~n", [Name, Os]) )).
