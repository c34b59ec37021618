% Reading a line as words.

:- module(readln, [readln/1, readln/2, readln/5]).

%!  readln(-Words) is det.
%!  readln(-Words, -Last) is det.
%   Words are the words, the numbers and the other visible characters of the next line of input.
%   Last is the code that ended it, or `end_of_file`.
readln(Words) :-
    readln(Words, _).
readln(Words, Last) :-
    readln(Words, Last, _, _, uppercase).

%!  readln(-Words, -Last, ?Stops, ?WordCodes, ?Case) is det.
%   Reads up to one of the codes in Stops, by default a newline. A word has letters and WordCodes, by
%   default `_` and the digits. Case is `lowercase`, or `uppercase` to keep it as it is.
readln(Words, Last, Stops, WordCodes, Case) :-
    given_codes(Stops, `\n`, Ends),
    given_codes(WordCodes, `_0123456789`, Extra),
    sentence(Ends, Codes, Found),
    words(Read, Extra, Codes, []),
    ( Case \== uppercase -> maplist(in_lower_case, Read, Words) ; Words = Read ),
    Last = Found.

given_codes(Given, Default, Codes) :-
    ( var(Given) -> Codes = Default ; text_to_string(Given, String), string_codes(String, Codes) ).

sentence(Ends, Codes, Last) :-
    get_code(Code),
    (   Code =:= -1
    ->  Codes = [],
        Last = end_of_file
    ;   memberchk(Code, Ends)
    ->  Codes = [Code],
        Last = Code
    ;   Codes = [Code|Rest],
        sentence(Ends, Rest, Last)
    ).

in_lower_case(Word, Lower) :-
    ( atom(Word) -> downcase_atom(Word, Lower) ; Lower = Word ).

words(Words, Extra) -->
    (   [Code], { code_type(Code, space) }
    ->  words(Words, Extra)
    ;   word(Word, Extra)
    ->  { Words = [Word|Rest] },
        words(Rest, Extra)
    ;   { Words = [] }
    ).

word(Word, Extra) -->
    (   run(digit, Whole), ( `.`, run(digit, Fraction) -> { Point = [0'.|Fraction] } ; { Point = [] } )
    ->  { append(Whole, Point, Codes), number_codes(Word, Codes) }
    ;   `.`, run(digit, Fraction)
    ->  { number_codes(Word, [0'0, 0'.|Fraction]) }
    ;   run(word(Extra), Codes)
    ->  { atom_codes(Word, Codes) }
    ;   [Code],
        { char_code(Word, Code) }
    ).

run(Kind, [Code|Codes]) -->
    [Code],
    { is_of_kind(Kind, Code) },
    ( run(Kind, Codes) -> [] ; { Codes = [] } ).

is_of_kind(digit, Code) :- between(0'0, 0'9, Code).
is_of_kind(word(Extra), Code) :-
    ( code_type(Code, csymf), Code \== 0'_ -> true ; memberchk(Code, Extra) ).
