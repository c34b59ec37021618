% Terms as strings of bytes, to be read back by the same system.
%
% The bytes are canonical text in UTF-8: the term, its attributes, and the equations that close its
% cycles. On a stream, a line with their number leads them.

:- module('$serialising', [fast_term_serialized/2, fast_write/2, fast_read/2]).

%!  fast_term_serialized(?Term, ?String) is det.
%   String stands for Term, with its cycles and attributes.
fast_term_serialized(Term, String) :-
    (   var(String)
    ->  term_bytes(Term, Bytes),
        string_codes(String, Bytes)
    ;   string_codes(String, Bytes),
        bytes_term(Bytes, Term)
    ).

%!  fast_write(+Stream, +Term) is det.
%   Writes Term on a binary stream.
fast_write(Stream, Term) :-
    expect_binary(Stream, fast_write),
    term_bytes(Term, Bytes),
    length(Bytes, Count),
    format(codes(All, Bytes), '~d~n', [Count]),
    forall(member(Byte, All), put_byte(Stream, Byte)).

%!  fast_read(+Stream, -Term) is det.
%   Term is the next that fast_write/2 has written on a binary stream, or `end_of_file`.
fast_read(Stream, Term) :-
    expect_binary(Stream, fast_read),
    (   peek_byte(Stream, -1)
    ->  Term = end_of_file
    ;   count(Stream, 0, Count),
        findall(Byte, ( between(1, Count, _), next_byte(Stream, Byte) ), Bytes),
        bytes_term(Bytes, Term)
    ).

count(Stream, Before, Count) :-
    next_byte(Stream, Byte),
    (   Byte =:= 0'\n
    ->  Count = Before
    ;   between(0'0, 0'9, Byte)
    ->  Next is 10 * Before + Byte - 0'0,
        count(Stream, Next, Count)
    ;   syntax_error(serialized_term_expected)
    ).

next_byte(Stream, Byte) :-
    get_byte(Stream, Byte),
    ( Byte < 0 -> syntax_error(end_of_file) ; true ).

expect_binary(Stream, Action) :-
    must_be(nonvar, Stream),
    (   \+ is_stream(Stream)
    ->  existence_error(stream, Stream)
    ;   stream_property(Stream, type(binary))
    ->  true
    ;   permission_error(Action, stream, Stream)
    ).

term_bytes(Term, Bytes) :-
    term_attvars(Term, Variables),
    maplist(get_attrs, Variables, Attributes),
    copy_term_nat(t(Term, Variables, Attributes), Plain),
    (   acyclic_term(Plain)
    ->  Whole = Plain-[]
    ;   term_factorized(Plain, Skeleton, Equations),
        Whole = Skeleton-Equations
    ),
    format(string(Text), '~W', [Whole, [quoted(true), ignore_ops(true)]]),
    string_bytes(Text, Bytes, utf8).

bytes_term(Bytes, Term) :-
    string_bytes(Text, Bytes, utf8),
    term_string(Read, Text, [double_quotes(string)]),
    (   subsumes_term(_-_, Read),
        Read = t(Found, Variables, Attributes)-Equations,
        is_list(Equations),
        maplist(equate, Equations),
        is_list(Variables)
    ->  maplist(put_attrs, Variables, Attributes),
        Term = Found
    ;   syntax_error(serialized_term_expected)
    ).

equate(Term = Term).
