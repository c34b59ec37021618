% Limits reach into every kind of compiled loop, though the program's text names none.
spin(N) :- M is (N + 1) mod 7, spin(M).
again. again :- again.
forever :- again, fail.

% No predicate here is recursive.
wide :- four, four, four, four.
four :- pair, pair, pair, pair.
pair :- leaf, leaf.
leaf :- nb_setval(seen, yes).

main :-
    atom_concat(call_with_, inference_limit, Counted),
    call(Counted, wide, 20, Result), print(Result), nl,
    atom_concat(call_with_, time_limit, Name),
    forall(member(Goal, [spin(0), forever]),
           catch(call(Name, 0.05, Goal), Ball, ( functor(Ball, Kind, _), print(Kind), nl ))),
    atom_concat(stack_, limit, Flag),
    set_prolog_flag(Flag, 4 000 000 000),
    current_prolog_flag(Flag, Bytes), print(Bytes), nl.
