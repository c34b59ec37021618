% Checks arithmetic where values pass from a cell to one word, to two words and to more.

integer_operand(X) :- member(X, [0, 1, -1, 2, -7, 63, 64, 127, 128]).
integer_operand(X) :-
    member(Bits, [53, 60, 63, 64, 126, 127, 128]),
    member(Sign, [1, -1]),
    member(Step, [-1, 0, 1]),
    X is Sign * (1 << Bits) + Step.

fraction_operand(X) :-
    member(X, [0, 3, -1, 1r2, -2r3, 5r6, 9223372036854775807r2, -9223372036854775808r3,
               1r9223372036854775807, 3r9223372036854775808, 9223372036854775809r2,
               4294967296r4294967297, -9223372036854775808, 18446744073709551616]).
fraction_operand(X) :-
    member(Top, [1, -(3^400), 2^60, 6^300 * 7]),
    member(Bottom, [6, 2^60, 2^60 + 1, 6^200 * 35]),
    X is Top rdiv Bottom.

float_operand(X) :- member(X, [3, -2, 1000000007, 0.5, -2.5, 1.0e308, 3.25, 1.0e-300]).

count_operand(X) :- member(X, [0, 1, 2, 3, 62, 63, 64, 65, 126, 127, 128, 129]).

row(integer_operand, integer_operand, X, Y, E) :-
    member(E, [X+Y, X-Y, X*Y, X//Y, X rem Y, X mod Y, X div Y, min(X, Y), max(X, Y), X/\Y, X\/Y,
               X xor Y, -X, abs(X), \X, X rdiv Y,
               (X*Y) /\ 0xFFFFFFFFFFFFFFFF, (X*Y - X) mod 2**64, (X*Y*Y + 1) /\ Y, (X*X) mod Y,
               ((X*Y) xor (X\/Y)) /\ (2**127 - 1), ((X*Y) >> 64) /\ 0xFF, 0xFF /\ (X*Y),
               (X*Y // 3) mod 4, X+Y+X+Y+X+Y+X+Y+X+Y+X+Y+X]).
row(integer_operand, count_operand, X, Y, E) :-
    member(E, [X<<Y, X>>Y, X^Y, X**Y, (X<<Y) /\ 0xFFFFFFFFFFFFFFFF, (X<<Y) mod 2^100]).
row(fraction_operand, fraction_operand, X, Y, E) :-
    member(E, [X+Y, X-Y, X*Y, X rdiv Y, min(X, Y), max(X, Y), -X, abs(X), (X+1r11)/Y, X/\Y, X mod 2]).
row(fraction_operand, fraction_operand, X, Y, gcd(numerator(X), denominator(Y))).
row(float_operand, float_operand, X, Y, E) :-
    member(E, [X+Y, X-Y, X*Y, X/Y, min(X, Y), max(X, Y), -X, abs(X), (X*Y) /\ 255, (X+Y) mod 4]).
row(Kind, Kind, X, Y, test(Test)) :-
    member(Kind, [integer_operand, fraction_operand, float_operand]),
    member(Test, [X+0 < Y, X-Y =:= 0, X*1 >= Y+0]).
row(integer_operand, integer_operand, X, Y, answer(Z, Goal)) :-
    member(Goal, [plus(X, Y, Z), plus(X, Z, Y), plus(Z, X, Y)]).
row(integer_operand, integer_operand, X, Y, test(Test)) :-
    member(Test, [plus(X, 1, Y), between(X, Y, 2)]).

outcome(test(Test), Outcome) :- !, ( call(Test) -> Outcome = yes ; Outcome = no ).
outcome(answer(Outcome, Goal), Outcome) :- !, call(Goal).
outcome(Expression, Outcome) :- Outcome is Expression.

% A number must also be identical to the one that is read from its digits.
text(Expression, Codes) :-
    catch(outcome(Expression, Outcome), error(Formal, _), functor(Formal, Outcome, _)),
    (   rational(Outcome)
    ->  number_codes(Outcome, Codes),
        number_codes(Again, Codes),
        ( Again == Outcome -> true ; writeq(not_canonical(Expression)), nl )
    ;   float(Outcome)
    ->  format(codes(Codes), "~15e", [Outcome])
    ;   atom_codes(Outcome, Codes)
    ).

mix(Code, Hash0, Hash) :- Hash is (Hash0 * 131 + Code) rem 1000000007.

main :-
    row(Left, Right, X, Y, Expression),
    findall(Codes, ( call(Left, X), call(Right, Y), text(Expression, Codes) ), Texts),
    foldl(foldl(mix), Texts, 0, Hash),
    numbervars(X-Y-Expression, 0, _),
    print(Expression), write(': '), write(Hash), nl,
    fail.
main :-
    freeze(Z, writeln(woken(Z))),
    plus(2, Z, 5).
