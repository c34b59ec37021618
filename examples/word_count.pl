% Makes a text, splits it into words and ranks them: atoms, sorting and all-solutions predicates.

syllable(0, ka). syllable(1, lo). syllable(2, mi). syllable(3, ne). syllable(4, ru).
syllable(5, sa). syllable(6, ti).

text(0, _, []) :- !.
text(Count, Seed, Characters) :-
    Next is (Seed * 75 + 74) mod 65537,
    A is Next mod 7, B is Next // 7 mod 7, C is Next * Next mod 5,
    syllable(A, First), syllable(B, Second), syllable(C, Third),
    atom_concat(First, Second, Stem),
    atom_concat(Stem, Third, Word),
    atom_chars(Word, Letters),
    append(Letters, [' '|More], Characters),
    Rest is Count - 1,
    text(Rest, Next, More).

words([], []).
words([Character|Characters], [Word|Words]) :-
    letters([Character|Characters], Letters, Rest),
    atom_chars(Word, Letters),
    words(Rest, Words).

letters([' '|Rest], [], Rest) :- !.
letters([Letter|Characters], [Letter|Letters], Rest) :- letters(Characters, Letters, Rest).

ranking(Ranking) :-
    text(5000, 1, Text),
    words(Text, Words),
    findall(Rank-Word,
            ( bagof(x, member(Word, Words), Uses), length(Uses, Count), Rank is -Count ),
            Pairs),
    keysort(Pairs, Ranking).

top :- ranking([_, _|_]).

main :-
    ranking([A, B, C|_]),
    forall(member(Rank-Word, [A, B, C]), ( Count is -Rank, format("~a ~d~n", [Word, Count]) )).
