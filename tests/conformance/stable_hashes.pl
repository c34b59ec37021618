% The values of term_hash/2,4 never change, since users may have stored them.
text(Text) :- between(0, 50, Length), sub_atom('the quick brown fox jumps over thé lazy dog, and again', 0, Length, _, Text).

other(Term) :- member(Term, [0, -1, 1.5, "text", [], [a, b], f(x, g(y, 7)), 123456789012345678901234567890]).

main :-
    findall(Hash, ( text(Text), term_hash(Text, Hash) ), OfTexts), print(OfTexts), nl,
    findall(Hash, ( other(Term), term_hash(Term, Hash) ), OfOthers), print(OfOthers), nl,
    term_hash(f(a, g(_)), 2, 1000003, Shallow), print(Shallow), nl.
