% Reading a line as words.

:- module(readln, [readln/1]).

%!  readln(-Words) is det.
%   Words are the words, the numbers and the other visible characters of the next line of input.
readln(Words) :-
    current_input(Stream),
    read_line_to_codes(Stream, Line),
    ( Line == end_of_file -> Words = [] ; phrase(words(Words), Line) ).

words(Words) -->
    (   [Code]
    ->  (   { code_type(Code, space) }
        ->  { Words = Rest }
        ;   word(Code, Word),
            { Words = [Word|Rest] }
        ),
        words(Rest)
    ;   { Words = [] }
    ).

word(First, Word) -->
    (   { code_type(First, digit) }, run(digit, Whole, [0'.|Fraction]), `.`,
        run(digit, Fraction, []), { Fraction \== [] }
    ->  { name(Word, [First|Whole]) }
    ;   { code_type(First, csym) }
    ->  run(csym, Codes, []),
        { name(Word, [First|Codes]) }
    ;   { char_code(Word, First) }
    ).

run(Type, Codes, Tail) -->
    (   [Code], { code_type(Code, Type) }
    ->  { Codes = [Code|Rest] },
        run(Type, Rest, Tail)
    ;   { Codes = Tail }
    ).
