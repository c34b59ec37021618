% Checks that an assignment reaches every holder of a term that compiled code builds late or reads early.
counter(state(C, _), C).

through_unification(S) :- S = state(c(0), x), S = state(C, _), setarg(1, C, 1).
through_accessor(S) :- S = state(c(0), x), counter(S, C), nb_setarg(1, C, 1).
two_levels_down(S) :- S = [a, f(c(0))], S = [_|T], T = [f(C)], setarg(1, C, 1).
across_branches(R) :- C = c(0), ( nb_setarg(1, C, 1), fail ; R = C ).
across_condition(R) :- C = c(0), ( nb_setarg(1, C, 1), fail -> R = no ; R = C ).

across_clauses(C, _) :- C = c(X), Y is X+1, nb_setarg(1, C, Y), fail.
across_clauses(c(N), N).
across_clauses(d, none).

main :-
    through_unification(A), writeln(A),
    through_accessor(B), writeln(B),
    two_levels_down(C), writeln(C),
    across_branches(D), writeln(D),
    across_condition(E), writeln(E),
    across_clauses(c(0), F), writeln(F).
