% The text names no coroutine, so compiled code takes every variable to be plain. A goal that is
% built at run time then delays one, while frames, choice points and native functions are waiting.

delay(Variable, Goal) :-
    atom_concat(fre, eze, Name),
    call(Name, Variable, Goal).

colour(red).
colour(green).

paint([], []).
paint([Thing|Things], [Thing-Colour|Painted]) :-
    colour(Colour),
    write(painted(Thing)), nl,
    paint(Things, Painted).

fill(0, []) :- !.
fill(N, [N|Rest]) :-
    write(filled(N)), nl,
    M is N - 1,
    fill(M, Rest).

portray(hook) :-
    nb_getval(slot, box(Variable)),
    delay(Variable, (write(woken_after_hook), nl)),
    write(hooked).

% The first attributed variable is made inside a built-in that compiled code is running.
through_a_hook(Variable) :-
    nb_setval(slot, box(_)),
    print(hook), nl,
    Variable = set,
    write(bound), nl.

main :-
    colour(First),
    through_a_hook(_),
    delay(Colour, (write(woken(First, Colour)), nl, Colour == green)),
    paint([wall], [_-Colour]),
    delay(Tail, (write(tail_woken), nl)),
    fill(2, [_|Tail]),
    First == green,
    write(Tail), nl.
