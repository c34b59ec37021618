% A left-recursive grammar of arithmetic, which tabling lets stand as it is written.

:- table sum//1, product//1.

sum(V) --> sum(A), "+", product(B), { V is A + B }.
sum(V) --> sum(A), "-", product(B), { V is A - B }.
sum(V) --> product(V).

product(V) --> product(A), "*", factor(B), { V is A * B }.
product(V) --> factor(V).

factor(V) --> "(", sum(V), ")".
factor(V) --> [Code], { Code >= 0'0, Code =< 0'9, V is Code - 0'0 }.

text(0, Seed) --> !, { Code is 0'1 + Seed mod 9 }, [Code].
text(Depth, Seed) -->
    { Less is Depth - 1, A is Seed * 3 + 1, B is Seed * 5 + 2, C is Seed * 7 + 3 },
    "(", text(Less, A), "*", text(0, Seed), "-", text(Less, B), "+", text(0, C), ")".

total(Total) :-
    abolish_all_tables,
    aggregate_all(sum(V), ( between(1, 50, Seed), value(Seed, V) ), Total).

value(Seed, V) :- phrase(text(6, Seed), Codes), phrase(sum(V), Codes).

top :- total(Total), integer(Total).

main :- total(Total), format("the values add up to ~d~n", [Total]).
