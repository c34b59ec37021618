% Checks positions in long texts that are not ASCII, as atoms and as strings.

% The characters take one to four bytes.
text_codes(Length, Seed, Codes) :-
    findall(Code,
            ( between(1, Length, N),
              Place is (N * N + Seed) // 3 mod 5,
              nth0(Place, [0'a, 0xE9, 0x20AC, 0x1D11E, 0x3B1], Code)
            ),
            Codes).

part(Codes, Before, Length, Part) :-
    length(Skipped, Before),
    append(Skipped, Rest, Codes),
    length(Part, Length),
    append(Part, _, Rest).

agrees(Codes, Text) :-
    length(Codes, Total),
    atom_length(Text, Total),
    string_length(Text, Total),
    forall(nth1(Index, Codes, Code), string_code(Index, Text, Code)),
    Beyond is Total + 1,
    \+ string_code(Beyond, Text, _),
    forall(( member(Length, [0, 1, 9, 130]), between(0, Beyond, Before) ),
           (   part(Codes, Before, Length, Part)
           ->  sub_atom(Text, Before, Length, After, Atom),
               atom_codes(Atom, Part),
               sub_string(Text, Start, Length, After, String),
               Start == Before,
               string_codes(String, Part)
           ;   \+ sub_atom(Text, Before, Length, _, _)
           )),
    Middle is Total // 2,
    findall(Length, sub_string(Text, Middle, Length, _, _), Lengths),
    last(Lengths, Longest),
    Longest =:= Total - Middle.

% Texts of one size take each other's place on the heap, and atoms are collected.
positions :-
    forall(( member(Length, [1, 45, 50, 64, 129, 200]), between(1, 2, Seed) ),
           ( text_codes(Length, Seed, Codes),
             atom_codes(Atom, Codes),
             string_codes(String, Codes),
             agrees(Codes, Atom),
             garbage_collect,
             garbage_collect_atoms,
             agrees(Codes, String)
           )).

side_by_side :-
    findall(Atom-Codes,
            ( between(100, 120, Length), text_codes(Length, Length, Codes), atom_codes(Atom, Codes) ),
            Texts),
    forall(( between(90, 100, Index), member(Atom-Codes, Texts) ),
           ( nth1(Index, Codes, Code), string_code(Index, Atom, Code) )).

:- dynamic kept/1.

stored :-
    text_codes(150, 0, Codes),
    string_codes(String, Codes),
    assertz(kept(String)),
    sub_string(String, 0, 70, _, Front),
    sub_string(String, 70, _, 0, Back),
    string_concat(Front, Back, Joined),
    kept(Joined),
    retract(kept(Asserted)),
    findall(String, true, [Found]),
    forall(member(Copy, [Joined, Asserted, Found]),
           ( string(Copy), Copy == String, Front @< Copy, agrees(Codes, Copy) )).

kind("short \xE9\", short).
kind("other", other).
kind("\xE9\\xE9\ 45678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890", long).
kind("\xE9\\xE9\ 45678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567891", longer).
kind(1r3, fraction).
kind(1r18446744073709551616, long_fraction).

selected :-
    forall(kind(Key, Kind), ( term_to_atom(Key, Text), term_to_atom(Read, Text), kind(Read, Kind) )).

% These characters differ only in their high bits.
single_characters :-
    forall(( between(1, 2, _), member(Code, [0x69, 0xE9, 0x169, 0x1E9, 0x100E9]) ),
           ( atom_codes(Text, [0'a, Code]), sub_atom(Text, 1, 1, 0, Char), char_code(Char, Code),
             sub_atom(Text, 1, 1, After, Again), After == 0, Again == Char )),
    \+ sub_atom(abc, 0, 1, Same, Same),
    freeze(Part, Woken = Part),
    sub_string("a\xE9\", 1, 1, _, Part),
    Woken == "\xE9\".

main :-
    forall(member(Check, [positions, side_by_side, stored, selected, single_characters]),
           ( call(Check) -> writeln(Check-holds) ; writeln(Check-fails) )).
