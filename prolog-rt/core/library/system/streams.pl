% The stream predicates that are written in Prolog.

:- module('$streams',
          [ stream_property/2,
            stream_position_data/3,
            get_single_char/1,
            copy_stream_data/2,
            copy_stream_data/3
          ]).

%! stream_property(?Stream, ?Property) is nondet.
%  The open Stream has Property, such as `alias(Name)`, `mode(Mode)` or `position(Position)`.
stream_property(Stream, Property) :-
    '$stream_properties'(Stream, Property, Answers),
    member(Stream-Property, Answers).

%! stream_position_data(?Field, +Position, -Value) is nondet.
%  Value is the `char_count`, `line_count`, `line_position` or `byte_count` of Position.
stream_position_data(Field, Position, Value) :-
    must_be(compound, Position),
    (   position_field(Field, Index)
    *-> arg(Index, Position, Value)
    ;   domain_error(stream_position_data, Field)
    ).

position_field(char_count, 1).
position_field(line_count, 2).
position_field(line_position, 3).
position_field(byte_count, 4).

%! get_single_char(-Code) is det.
%  Code is the first character that is not blank on the next line of standard input, or -1.
get_single_char(Code) :-
    read_line_to_codes(user_input, Line),
    (   Line == end_of_file
    ->  Code = -1
    ;   member(First, Line),
        \+ code_type(First, white)
    ->  Code = First
    ;   Code = 0'\n
    ).

%! copy_stream_data(+From, +To) is det.
%  Copies the rest of one stream to another.
copy_stream_data(From, To) :-
    copy_items(From, To, -1).

%! copy_stream_data(+From, +To, +Count) is det.
%  Copies at most Count characters or bytes from one stream to another.
copy_stream_data(From, To, Count) :-
    '$must_be_integer'(Count),
    must_be(nonneg, Count),
    copy_items(From, To, Count).

copy_items(From, To, Count) :-
    stream_type(From, FromType),
    stream_type(To, ToType),
    copy_items(Count, FromType, From, ToType, To).

stream_type(Stream, Type) :-
    (   is_stream(Stream), stream_property(Stream, type(binary))
    ->  Type = binary
    ;   Type = text
    ).

copy_items(Left, FromType, From, ToType, To) :-
    (   Left =\= 0,
        ( FromType == binary -> get_byte(From, Item) ; get_code(From, Item) ),
        Item >= 0
    ->  ( ToType == binary -> put_byte(To, Item) ; put_code(To, Item) ),
        Next is Left - 1,
        copy_items(Next, FromType, From, ToType, To)
    ;   true
    ).
