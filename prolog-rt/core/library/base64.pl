% The Base64 encoding of RFC 4648.

:- module(base64,
          [base64/2, base64//1, base64url/2, base64url//1, base64_encoded/3, base64_encoded//2]).

%!  base64(?Plain, ?Encoded) is semidet.
%!  base64url(?Plain, ?Encoded) is semidet.
%   The atom Encoded spells the bytes of Plain. The first takes those from ISO Latin-1. The second
%   takes them from UTF-8, and has the alphabet for URLs.
base64(Plain, Encoded) :-
    base64_encoded(Plain, Encoded, [as(atom), encoding(iso_latin_1)]).
base64url(Plain, Encoded) :-
    base64_encoded(Plain, Encoded, [as(atom), charset(url)]).

%!  base64_encoded(?Plain, ?Encoded, +Options) is semidet.
%   The same for strings and UTF-8, unless the options say otherwise: `as(atom)`,
%   `encoding(Encoding)`, `charset(url)` and `padding(false)`.
base64_encoded(Plain, Encoded, Options) :-
    option(encoding(Encoding), Options, utf8),
    option(as(Type), Options, string),
    must_be(oneof([atom, string]), Type),
    (   nonvar(Plain)
    ->  string_bytes(Plain, Bytes, Encoding),
        base64_encoded(Bytes, Options, Codes, []),
        string_codes(Text, Codes),
        as_type(Type, Text, Encoded)
    ;   string_codes(Encoded, Codes),
        base64_encoded(Bytes, Options, Codes, []),
        string_bytes(Text, Bytes, Encoding),
        as_type(Type, Text, Plain)
    ).

as_type(string, String, String).
as_type(atom, String, Atom) :- atom_string(Made, String), Atom = Made.

%!  base64(?Bytes)// is semidet.
%!  base64url(?Bytes)// is semidet.
%!  base64_encoded(?Bytes, +Options)// is semidet.
%   Writes or reads a list of bytes.
base64(Bytes) -->
    base64_encoded(Bytes, []).
base64url(Bytes) -->
    base64_encoded(Bytes, [charset(url)]).
base64_encoded(Bytes, Options) -->
    {   option(charset(Charset), Options, classic),
        must_be(oneof([classic, url]), Charset),
        option(padding(Pads), Options, true),
        must_be(boolean, Pads)
    },
    ( { nonvar(Bytes) } -> encoded(Bytes, Charset, Pads) ; decoded(Bytes, Charset, Pads) ).

encoded([], _, _) --> [].
encoded([A|Bytes], Charset, Pads) -->
    (   { Bytes = [B, C|Rest] }
    ->  group(4, A, B, C, Charset), encoded(Rest, Charset, Pads)
    ;   { Bytes = [B] }
    ->  group(3, A, B, 0, Charset), padding(Pads)
    ;   group(2, A, 0, 0, Charset), padding(Pads), padding(Pads)
    ).

group(Count, A, B, C, Charset) -->
    (   { (A \/ B \/ C) >> 8 =:= 0 }
    ->  { Bits is A << 16 \/ B << 8 \/ C },
        digits(Count, Bits, Charset)
    ;   { representation_error(encoding) }
    ).

digits(Count, Bits, Charset) -->
    (   { Count =:= 0 }
    ->  []
    ;   { Value is Bits >> 18 /\ 63, digit_code(Value, Charset, Code) },
        [Code],
        { Left is Count - 1, Later is Bits << 6 },
        digits(Left, Later, Charset)
    ).

padding(true) --> `=`.
padding(false) --> [].

decoded(Bytes, Charset, Pads) -->
    (   digit(A, Charset), digit(B, Charset)
    ->  { First is A << 2 \/ B >> 4, Bytes = [First|Two] },
        (   digit(C, Charset)
        ->  { Second is (B /\ 15) << 4 \/ C >> 2, Two = [Second|One] },
            (   digit(D, Charset)
            ->  { Third is (C /\ 3) << 6 \/ D, One = [Third|Rest] },
                decoded(Rest, Charset, Pads)
            ;   padding(Pads), { One = [] }
            )
        ;   padding(Pads), padding(Pads), { Two = [] }
        )
    ;   { Bytes = [] }
    ).

digit(Value, Charset) -->
    [Code],
    {   Code \== 0'=,
        (   digit_value(Code, Charset, Value)
        ->  true
        ;   throw(error(syntax_error(base64_char(_, Code)), _))
        )
    }.

digit_code(Value, Charset, Code) :-
    (   Value < 26 -> Code is Value + 0'A
    ;   Value < 52 -> Code is Value - 26 + 0'a
    ;   Value < 62 -> Code is Value - 52 + 0'0
    ;   once(sign(Charset, Value, Code))
    ).

digit_value(Code, Charset, Value) :-
    (   Code >= 0'a, Code =< 0'z -> Value is Code - 0'a + 26
    ;   Code >= 0'A, Code =< 0'Z -> Value is Code - 0'A
    ;   Code >= 0'0, Code =< 0'9 -> Value is Code - 0'0 + 52
    ;   sign(Charset, Value, Code)
    ).

sign(classic, 62, 0'+).
sign(classic, 63, 0'/).
sign(url, 62, 0'-).
sign(url, 63, 0'_).
