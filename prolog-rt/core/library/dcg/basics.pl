% Common nonterminals over lists of character codes.

:- module(dcg_basics,
          [ alpha_to_lower//1, atom//1, blank//0, blanks//0, blanks_to_nl//0, digit//1, digits//1,
            eol//0, eos//0, float//1, integer//1, nonblank//1, nonblanks//1, number//1,
            prolog_var_name//1, remainder//1, string//1, string_without//2, white//0, whites//0,
            xdigit//1, xdigits//1, xinteger//1
          ]).

%!  string_without(+Ends, -Codes)// is det.
%   The longest run of codes that are not in Ends, a string or a list of codes.
string_without(Ends, Codes) -->
    { string(Ends) -> string_codes(Ends, EndCodes) ; EndCodes = Ends },
    codes_without(EndCodes, Codes).

codes_without(Ends, [Code|Codes]) -->
    [Code],
    { \+ memberchk(Code, Ends) },
    !,
    codes_without(Ends, Codes).
codes_without(_, []) --> [].

%!  string(?Codes)// is nondet.
%   Any run of codes, shortest first.
string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

%!  remainder(-Codes)// is det.
%   The rest of the input.
remainder(Codes, Codes, []).

%!  eos// is semidet.
%   The end of the input.
eos([], []).

%!  eol// is semidet.
%   The end of a line or of the input.
eol --> [0'\n], !.
eol --> [0'\r, 0'\n], !.
eol --> eos.

%!  blank// is semidet.
%   One layout character, which may end a line.
blank --> [Code], { nonvar(Code), code_type(Code, space) }.

%!  blanks// is det.
%   Any layout.
blanks --> ( blank -> blanks ; [] ).

%!  blanks_to_nl// is semidet.
%   Layout up to and including a newline, or up to the end of the input.
blanks_to_nl --> ( [0'\n] -> [] ; blank -> blanks_to_nl ; eos ).

%!  white// is semidet.
%   One space or tab.
white --> [Code], { nonvar(Code), code_type(Code, white) }.

%!  whites// is det.
%   Any spaces and tabs.
whites --> ( white -> whites ; [] ).

%!  nonblank(?Code)// is semidet.
%   One visible character.
nonblank(Code) --> [Code], { code_type(Code, graph) }.

%!  nonblanks(?Codes)// is det.
%   The longest run of visible characters.
nonblanks([Code|Codes]) --> nonblank(Code), !, nonblanks(Codes).
nonblanks([]) --> [].

%!  alpha_to_lower(?Lower)// is semidet.
%   One letter, which in lower case is Lower.
alpha_to_lower(Lower) -->
    [Code],
    {   var(Code)
    ->  Code = Lower
    ;   code_type(Code, upper(Found))
    ->  Lower = Found
    ;   code_type(Code, alpha),
        Code \== 0'_,
        \+ code_type(Code, digit),
        Lower = Code
    }.

%!  digit(?Code)// is semidet.
%   One decimal digit.
digit(Code) -->
    [Code],
    { integer(Code) -> Code >= 0'0, Code =< 0'9 ; code_type(Code, digit) }.

%!  digits(?Codes)// is det.
%   The longest run of decimal digits.
digits([Code|Codes]) --> digit(Code), !, digits(Codes).
digits([]) --> [].

%!  integer(?Integer)// is semidet.
%   A decimal integer with an optional sign. Given one, it writes it.
integer(Integer) -->
    (   { nonvar(Integer) }
    ->  { integer(Integer) },
        atom(Integer)
    ;   signed_digits(Codes, []),
        { number_codes(Integer, Codes) }
    ).

%!  float(?Float)// is semidet.
%   A number with a fraction or an exponent. Given one, it writes it.
float(Float) --> number(Float), { float(Float) }.

%!  number(?Number)// is semidet.
%   An integer or a float. Given one, it writes it.
number(Number) -->
    (   { nonvar(Number) }
    ->  { number(Number) },
        atom(Number)
    ;   signed_digits(Codes, Fraction),
        (   [0'.],
            some_digits(Digits, Exponent)
        ->  { Fraction = [0'.|Digits], Marker = [0'e|Power] }
        ;   { Fraction = Exponent, Marker = [0'., 0'0, 0'e|Power] }
        ),
        (   ( [0'e] ; [0'E] )
        ->  signed_digits(Power, []),
            { Exponent = Marker }
        ;   { Exponent = [] }
        ),
        { number_codes(Number, Codes) }
    ).

signed_digits(Codes, Rest) -->
    (   [0'-]
    ->  { Codes = [0'-|Digits] }
    ;   [0'+]
    ->  { Codes = Digits }
    ;   { Codes = Digits }
    ),
    some_digits(Digits, Rest).

some_digits([Code|Codes], Rest) -->
    digit(Code),
    (   some_digits(Codes, Rest)
    ->  []
    ;   { Codes = Rest }
    ).

%!  xdigit(-Weight)// is semidet.
%   One hexadecimal digit, whose value is Weight.
xdigit(Weight) --> [Code], { code_type(Code, xdigit(Weight)) }.

%!  xdigits(-Weights)// is det.
%   The longest run of hexadecimal digits.
xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

%!  xinteger(?Integer)// is semidet.
%   A hexadecimal integer with an optional sign. Given one, it writes it.
xinteger(Integer) -->
    (   { integer(Integer) }
    ->  { format(codes(Codes), '~16r', [Integer]) },
        literal(Codes)
    ;   ( [0'-] -> { Sign = -1 } ; [0'+] -> { Sign = 1 } ; { Sign = 1 } ),
        xdigit(First),
        xdigits(Weights),
        { hexadecimal(Weights, First, Magnitude), Integer is Sign * Magnitude }
    ).

hexadecimal([], Value, Value).
hexadecimal([Weight|Weights], Before, Value) :-
    After is Before * 16 + Weight,
    hexadecimal(Weights, After, Value).

%!  atom(+Atomic)// is semidet.
%   The text of Atomic.
atom(Atomic) --> { format(codes(Codes), '~w', [Atomic]) }, literal(Codes).

literal([]) --> [].
literal([Code|Codes]) --> [Code], literal(Codes).

%!  prolog_var_name(-Name)// is semidet.
%   The name of a Prolog variable, as an atom.
prolog_var_name(Name) -->
    [First],
    { code_type(First, prolog_var_start) },
    name_rest(Rest),
    { atom_codes(Name, [First|Rest]) }.

name_rest([Code|Codes]) -->
    [Code],
    { code_type(Code, prolog_identifier_continue) },
    !,
    name_rest(Codes).
name_rest([]) --> [].
