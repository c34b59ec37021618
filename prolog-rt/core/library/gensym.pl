% Numbered atoms.

:- module(gensym, [gensym/2, reset_gensym/0, reset_gensym/1]).

:- dynamic counter/2.

%!  gensym(+Base, -Atom) is det.
%   Atom is Base followed by the next number for that base, from 1.
gensym(Base, Atom) :-
    atomic_concat(Base, '', Key),
    (   retract(counter(Key, Last))
    ->  Number is Last + 1
    ;   Number = 1
    ),
    assertz(counter(Key, Number)),
    atomic_concat(Key, Number, Made),
    Atom = Made.

%!  reset_gensym is det.
%   Starts every base from 1 again.
reset_gensym :-
    retractall(counter(_, _)).

%!  reset_gensym(+Base) is det.
%   Starts Base from 1 again.
reset_gensym(Base) :-
    atomic_concat(Base, '', Key),
    retractall(counter(Key, _)).
