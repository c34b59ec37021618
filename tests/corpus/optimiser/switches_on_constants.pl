% Switches on strings, floats, big numbers and the constants of `==` give the answers of trying each clause.
word("", empty).
word("a", short).
word("eight by", full_word).
word("eight byt", longer).
word("a key that ends in one", one).
word(_, any).
word("a key that ends in two", two).
word("\xe9\t\xe9\", accented).
word(a, atom).
word("a", again).

number_name(0.0, zero).
number_name(-0.0, negative_zero).
number_name(1, integer).
number_name(1.0, float).
number_name(2305843009213693952, wide).
number_name(-2305843009213693952, negative_wide).
number_name(100000000000000000000, big).
number_name(-100000000000000000000, negative_big).
number_name(1r3, third).
number_name(-1r3, negative_third).

% These get their numbers unboxed.
weight(0.5, 1).
weight(1.5, 2).
weight(2.5, 3).

weigh(N, Sum, Sum) :- N > 3, !.
weigh(N, Sum0, Sum) :-
    X is N + 0.5,
    ( weight(X, W) -> Sum1 is Sum0 * 10 + W ; Sum1 is Sum0 * 10 ),
    N1 is N + 1,
    weigh(N1, Sum1, Sum).

power(4, small).
power(2305843009213693952, wide).
power(100000000000000000000, big).

powers(N, _, []) :- N > 62, !.
powers(N, X, Names) :-
    ( power(X, Name) -> Names = [N-Name|Rest] ; Names = Rest ),
    N1 is N + 1,
    X1 is X * 2,
    powers(N1, X1, Rest).

rule("one", X) => X = 1.
rule(two, X) => X = 2.
rule(3.0, X) => X = 3.
rule(f("four"), X) => X = 4.
rule(5, X) => X = 5.
rule("six", X) => X = 6.
rule(_, X) => X = other.

compared(X, Y, 1) :- X == a, Y = bound.
compared(X, X, 2) :- X == b.
compared(X, _, 3) :- c == X.
compared(X, _, 4) :- X == "d".
compared(X, _, 5) :- X == a.

main :-
    string_concat("eight", " by", Made),
    forall(member(Key, ["", "a", Made, "eight byt", "a key that ends in two", "a key that ends in ten",
                        "\xe9\t\xe9\", a, "a key that is longer than any in the table", 0, f(x)]),
           ( findall(V, word(Key, V), Vs), print(Vs), nl )),
    findall(V, word(_, V), Words), print(Words), nl,
    Big is 10 ** 20, Negative is -Big, Third is 1 rdiv 3, Wide is 1 << 61,
    forall(member(Key, [0.0, -0.0, 0, 1, 1.0, Wide, Big, Negative, Third, -1r3, 2r3, "1", 1.0e20]),
           ( findall(V, number_name(Key, V), Vs), print(Key-Vs), nl )),
    weigh(0, 0, Sum), print(Sum), nl,
    powers(0, 1, Names), print(Names), nl,
    forall(member(Key, ["one", two, 3.0, f("four"), f(_), 5, "six", six, 3, _]),
           ( rule(Key, V), print(V), nl )),
    forall(member(X-Y, [a-_, _-b, b-_, c-c, "d"-1, _-_, e-e]),
           ( findall(N, compared(X, Y, N), Ns), print(Ns), nl )).
