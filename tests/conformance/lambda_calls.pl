% lambda_calls/2,3 binds the parameters of a copy, and keeps the free variables.

:- use_module(library(yall)).

show(Goal) :-
    \+ \+ ( ( call(Goal) -> numbervars(Goal, 0, _), print(Goal) ; write(no) ), nl ).

main :-
    show(lambda_calls([A]>>foo(A, B), [1, 2], _)),
    show(lambda_calls({B}/[A]>>foo(A, B), [1], _)),
    show(lambda_calls([A]>>foo(A, B), 2, _)),
    show(lambda_calls('>>'([A], foo(A, B), 1, 2), _)),
    show(lambda_calls([a]>>foo, [b], _)).
