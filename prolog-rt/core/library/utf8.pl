% UTF-8 as a grammar over bytes.

:- module(utf8, [utf8_codes//1]).

%!  utf8_codes(?Codes)// is semidet.
%   The bytes encode Codes. Reading takes all of them.
utf8_codes(Codes, Bytes, Rest) :-
    (   ground(Codes)
    ->  string_bytes(Codes, Encoded, utf8),
        append(Encoded, Rest, Bytes)
    ;   string_bytes(String, Bytes, utf8),
        string_codes(String, Codes),
        Rest = []
    ).
