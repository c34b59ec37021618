% Changing operators for a while.

:- module(operators,
          [push_operators/1, push_operators/2, pop_operators/0, pop_operators/1, push_op/3]).

:- meta_predicate push_operators(:), push_operators(:, -), push_op(+, +, :).

% The changes that pop_operators/0 has yet to undo, newest first.
:- dynamic pushed/1.

%!  push_operators(:Operators) is det.
%!  push_operators(:Operators, -Undo) is det.
%   Defines a list of `op(Priority, Type, Name)`, until pop_operators/0 or `pop_operators(Undo)`.
push_operators(Operators) :-
    push_operators(Operators, Undo),
    asserta(pushed(Undo)).

push_operators(Module:Operators, Undo) :-
    must_be(list, Operators),
    foldl(define(Module), Operators, [], Undo).

%!  push_op(+Priority, +Type, :Name) is det.
%   As op/3, but the next pop_operators/0 undoes it.
push_op(Priority, Type, Module:Name) :-
    ( retract(pushed(Earlier)) -> true ; Earlier = [] ),
    define(Module, op(Priority, Type, Name), Earlier, Undo),
    asserta(pushed(Undo)).

%!  pop_operators is semidet.
%!  pop_operators(+Undo) is det.
%   Undoes the last push_operators/1, or the push_operators/2 that gave Undo.
pop_operators :-
    once(retract(pushed(Undo))),
    pop_operators(Undo).

pop_operators(Undo) :-
    forall(member(op(Priority, Type, Name), Undo), op(Priority, Type, Name)).

define(Context, op(Priority, Type, Qualified), Undo0, Undo) :-
    strip_module(Context:Qualified, Module, Names),
    ( is_list(Names) -> List = Names ; List = [Names] ),
    foldl(define_name(Module, Priority, Type), List, Undo0, Undo).

define_name(Module, Priority, Type, Name, Undo, [Old|Undo]) :-
    (   current_op(OldPriority, OldType, Module:Name), fixity(OldType, Fixity), fixity(Type, Fixity)
    ->  Old = op(OldPriority, OldType, Module:Name)
    ;   Old = op(0, Type, Module:Name)
    ),
    op(Priority, Type, Module:Name).

fixity(fx, prefix).
fixity(fy, prefix).
fixity(xf, postfix).
fixity(xfx, infix).
fixity(xfy, infix).
fixity(yf, postfix).
fixity(yfx, infix).
