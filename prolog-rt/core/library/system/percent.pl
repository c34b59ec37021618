% The percent-encoding that `library(uri)` and `library(url)` share.

:- module('$percent', ['$percent_encoded'/4, '$percent_decoded'/3]).

% Codes spell Text with escapes for all but letters, digits, `-._~` and the codes in Kept. With
% `unicode` among those, all beyond ASCII is kept too. Case is that of the hexadecimal digits.
'$percent_encoded'(Text, Kept, Case, Codes) :-
    atom_codes(Text, Plain),
    encoded(Plain, Kept, Case, Codes, []).

encoded([], _, _) --> [].
encoded([Code|Codes], Kept, Case) -->
    (   { is_kept(Code, Kept) }
    ->  [Code]
    ;   { string_bytes([Code], Bytes, utf8) },
        escapes(Bytes, Case)
    ),
    encoded(Codes, Kept, Case).

is_kept(Code, Kept) :-
    (   Code > 127
    ->  memberchk(unicode, Kept)
    ;   ( code_type(Code, csym) ; memberchk(Code, `-.~`) ; memberchk(Code, Kept) )
    ->  true
    ).

escapes([], _) --> [].
escapes([Byte|Bytes], Case) -->
    { High is Byte >> 4, Low is Byte /\ 15 },
    `%`, hex_digit(High, Case), hex_digit(Low, Case),
    escapes(Bytes, Case).

hex_digit(Value, Case) -->
    { Value < 10 -> Code is Value + 0'0 ; Case == upper -> Code is Value + 55 ; Code is Value + 87 },
    [Code].

% Codes spell Text without its escapes: `all` of them, those and `+` as in a `form`, or
% `only(Kept)` those that '$percent_encoded'/4 would not write. A byte that is not part of a UTF-8
% sequence is taken for ISO Latin-1.
'$percent_decoded'(Text, Which, Codes) :-
    atom_codes(Text, Encoded),
    decoded(Codes, Which, Encoded, []).

decoded(Codes, Which) -->
    (   escape(First)
    ->  (   sequence(First, Code)
        ->  { string_bytes([Code], Bytes, utf8) }
        ;   { Code = First, Bytes = [First] }
        ),
        {   Which = only(Kept), \+ is_kept(Code, Kept)
        ->  escapes(Bytes, upper, Codes, Rest)
        ;   Codes = [Code|Rest]
        },
        decoded(Rest, Which)
    ;   [Code]
    ->  { Code == 0'+, Which == form -> Codes = [0'\s|Rest] ; Codes = [Code|Rest] },
        decoded(Rest, Which)
    ;   { Codes = [] }
    ).

escape(Byte) -->
    `%`, [High, Low],
    { code_type(High, xdigit(Sixteens)), code_type(Low, xdigit(Ones)), Byte is Sixteens << 4 + Ones }.

sequence(First, Code) -->
    { First >= 0xF0 -> More = [_, _, _] ; First >= 0xE0 -> More = [_, _] ; First >= 0xC0, More = [_] },
    more_escapes(More),
    {   catch(string_bytes(String, [First|More], utf8), error(syntax_error(_), _), fail),
        string_codes(String, [Code])
    }.

more_escapes([]) --> [].
more_escapes([Byte|Bytes]) --> escape(Byte), more_escapes(Bytes).
