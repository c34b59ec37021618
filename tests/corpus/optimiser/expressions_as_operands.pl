% A variable in an expression can hold an expression, a float or a big integer.

apply_to_all([], _, Value, Value).
apply_to_all([Operand|Operands], Operator, Value0, Value) :-
    Expression =.. [Operator, Value0, Operand],
    Value1 is Expression,
    apply_to_all(Operands, Operator, Value1, Value).

mixed(X, Y, Z) :- Z is (X * 0x10000000000000001 + Y) /\ 0xFFFFFFFFFFFFFFFFFF.

exceeds(X, Y) :- X * Y > 100000000000000000000.

main :-
    forall(member(Operator, [+, *, -, max, **]),
           ( apply_to_all([2, 3, 40], Operator, 7, Value), print(Value), nl )),
    forall(member(X-Y, [1-2, (1 + 2)-(2 * 3), (1 << 70)-0, a-1, _-1]),
           (   catch((mixed(X, Y, Z), print(Z)), error(Error, _), print(Error)), nl,
               ( catch(exceeds(X, Y + 1), error(Error, _), fail) -> print(yes) ; print(no) ), nl
           )).
