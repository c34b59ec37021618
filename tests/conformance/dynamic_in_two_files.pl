% A file replaces the clauses that another has given a predicate, even if that is dynamic.

:- consult(parts/first_lexicon).
:- consult(parts/second_lexicon).

main :-
    findall(Word, word(Word), Words), print(Words), nl,
    findall(Item, empty(Item), Items), print(Items), nl.
