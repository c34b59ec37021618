% Universally unique identifiers, after RFC 4122.

:- module(uuid, [uuid/1, uuid/2, uuid_property/2]).

%!  uuid(-UUID) is det.
%!  uuid(-UUID, +Options) is det.
%   UUID is an atom, or a number with `format(integer)`. `version(1)`, the default, makes it from
%   the clock and a random node, and `version(4)` from chance alone. Versions 3 and 5 hash the
%   name in `dns(Name)`, `url(Name)`, `oid(Name)` or `x500(Name)`, which make 3 the default.
uuid(UUID) :-
    uuid(UUID, []).
uuid(UUID, Options) :-
    ( hashed_name(Options, _) -> Default = 3 ; Default = 1 ),
    option(version(Version), Options, Default),
    must_be(integer, Version),
    option(format(Format), Options, atom),
    must_be(oneof([atom, integer]), Format),
    ( bits(Version, Options, Bits) -> true ; domain_error(uuid_version, Version) ),
    Number is Bits /\ \ (0xF << 76 \/ 3 << 62) \/ Version << 76 \/ 2 << 62,
    ( Format == integer -> UUID = Number ; spelled(Number, UUID) ).

bits(1, _, Bits) :-
    get_time(Now),
    ticks_before_1970(Earlier),
    Ticks is round(Now * 1.0e7) + Earlier,
    '$random_bytes'(8, Bytes),
    number_of(Bytes, Node),
    % The multicast bit says that the node is no network card's address.
    Bits is (Ticks /\ 0xFFFFFFFF) << 96 \/ (Ticks >> 32 /\ 0xFFFF) << 80 \/ (Ticks >> 48) << 64
            \/ Node \/ 1 << 40.
bits(3, Options, Bits) :- hashed(md5, Options, Bits).
bits(4, _, Bits) :- '$random_bytes'(16, Bytes), number_of(Bytes, Bits).
bits(5, Options, Bits) :- hashed(sha1, Options, Bits).

% A tick is 100 nanoseconds, counted from the start of the Gregorian calendar.
ticks_before_1970(122192928000000000).

hashed(Algorithm, Options, Bits) :-
    ( hashed_name(Options, Pieces) -> true ; existence_error(option, uuid_context) ),
    '$digest'(Algorithm, [], Pieces, octet, Digest),
    length(Bytes, 16),
    append(Bytes, _, Digest),
    number_of(Bytes, Bits).

hashed_name(Options, [Space, Bytes]) :-
    member(Option-Byte, [dns(Name)-0x10, url(Name)-0x11, oid(Name)-0x12, x500(Name)-0x14]),
    option(Option, Options),
    !,
    Space = [0x6B, 0xA7, 0xB8, Byte, 0x9D, 0xAD, 0x11, 0xD1,
             0x80, 0xB4, 0, 0xC0, 0x4F, 0xD4, 0x30, 0xC8],
    string_bytes(Name, Bytes, utf8).

number_of(Bytes, Number) :-
    foldl(with_byte, Bytes, 0, Number).

with_byte(Byte, High, Number) :-
    Number is High << 8 \/ Byte.

spelled(Number, Atom) :-
    format(atom(Digits), '~`0t~16r~32|', [Number]),
    findall(Group,
            (   member(Start-Length, [0-8, 8-4, 12-4, 16-4, 20-12]),
                sub_atom(Digits, Start, Length, _, Group)
            ),
            Groups),
    atomic_list_concat(Groups, -, Atom).

%!  uuid_property(+UUID, ?Property) is nondet.
%   The atom UUID has a `version(Number)`, and in version 1 a `time(Stamp)`.
uuid_property(UUID, Property) :-
    must_be(atom, UUID),
    atomic_list_concat(Groups, -, UUID),
    maplist(atom_length, Groups, [8, 4, 4, 4, 12]),
    maplist(hexadecimal, Groups, [Low, Middle, High, _, _]),
    Version is High >> 12,
    ticks_before_1970(Earlier),
    Stamp is ((High /\ 0xFFF) << 48 + Middle << 32 + Low - Earlier) / 1.0e7,
    ( Version =:= 1 -> Known = [version(1), time(Stamp)] ; Known = [version(Version)] ),
    ( var(Property) -> member(Property, Known) ; memberchk(Property, Known) ).

hexadecimal(Digits, Number) :-
    atom_concat('0x', Digits, Text),
    atom_number(Text, Number).
