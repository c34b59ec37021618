:- dynamic word/1, empty/1.
word(old).
:- assertz(word(asserted)).
