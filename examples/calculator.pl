% A tokenizer, a parser and an evaluator for arithmetic: grammar rules over lists.

tokens(Tokens) --> [32], !, tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(number(N)) --> digit(First), !, digits(First, N).
token(Symbol) --> [Code], { char_code(Symbol, Code) }.

digits(N0, N) --> digit(Digit), !, { N1 is 10 * N0 + Digit }, digits(N1, N).
digits(N, N) --> [].

digit(Digit) --> [Code], { Code >= 0'0, Code =< 0'9, Digit is Code - 0'0 }.

expression(Tree) --> term(Left), more_terms(Left, Tree).

more_terms(Left, Tree) --> [+], !, term(Right), more_terms(add(Left, Right), Tree).
more_terms(Left, Tree) --> [-], !, term(Right), more_terms(subtract(Left, Right), Tree).
more_terms(Tree, Tree) --> [].

term(Tree) --> factor(Left), more_factors(Left, Tree).

more_factors(Left, Tree) --> [*], !, factor(Right), more_factors(multiply(Left, Right), Tree).
more_factors(Tree, Tree) --> [].

factor(number(N)) --> [number(N)].
factor(Tree) --> ['('], expression(Tree), [')'].

value(number(N), N).
value(add(A, B), N) :- value(A, X), value(B, Y), N is X + Y.
value(subtract(A, B), N) :- value(A, X), value(B, Y), N is X - Y.
value(multiply(A, B), N) :- value(A, X), value(B, Y), N is X * Y.

calculate(Codes, Value) :-
    phrase(tokens(Tokens), Codes),
    phrase(expression(Tree), Tokens),
    value(Tree, Value).

long_sum(0, _, [0'0]) :- !.
long_sum(N, Piece, Codes) :- append(Piece, Rest, Codes), M is N - 1, long_sum(M, Piece, Rest).

total(Value) :-
    atom_codes('(12 + 345) * (67 - 8 * (9 - 1)) - 1000 + ', Piece),
    long_sum(500, Piece, Codes),
    calculate(Codes, Value).

top :- total(35500).

main :- total(Value), write(Value), nl.
