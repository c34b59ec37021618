% Files that are kept in memory.

:- module(memory_file,
          [ new_memory_file/1, free_memory_file/1, open_memory_file/3, open_memory_file/4,
            atom_to_memory_file/2, size_memory_file/2, size_memory_file/3, memory_file_to_atom/2,
            memory_file_to_atom/3, memory_file_to_codes/2, memory_file_to_codes/3,
            memory_file_to_string/2, memory_file_to_string/3, memory_file_substring/5,
            memory_file_line_position/4, insert_memory_file/3, delete_memory_file/3
          ]).

%!  new_memory_file(-File) is det.
%!  atom_to_memory_file(+Text, -File) is det.
%   File is empty, or holds Text and cannot be changed. It lasts until it is freed.
new_memory_file(File) :-
    '$new_memory_file'('', utf8, true, File).
atom_to_memory_file(Text, File) :-
    atom_codes(Text, Codes),
    ( member(Code, Codes), Code > 255 -> Encoding = utf8 ; Encoding = iso_latin_1 ),
    '$new_memory_file'(Text, Encoding, false, File).

%!  free_memory_file(+File) is det.
%   Drops File, and closes its stream if it is open.
free_memory_file(File) :-
    '$free_memory_file'(File).

%!  open_memory_file(+File, +Mode, -Stream) is det.
%!  open_memory_file(+File, +Mode, -Stream, +Options) is det.
%   Opens File to `read`, `write`, `append`, `update` or `insert`, the last two at its start. The
%   options are `encoding(Encoding)` and `free_on_close(Bool)`. It has one stream at a time.
open_memory_file(File, Mode, Stream) :-
    open_memory_file(File, Mode, Stream, []).
open_memory_file(File, Mode, Stream, Options) :-
    option(encoding(Encoding), Options, _),
    option(free_on_close(Frees), Options, false),
    '$open_memory_file'(File, Mode, Encoding, Frees, Stream).

%!  memory_file_to_string(+File, -String) is det.
%!  memory_file_to_string(+File, -String, +Encoding) is det.
%!  memory_file_to_atom(+File, -Atom) is det.
%!  memory_file_to_atom(+File, -Atom, +Encoding) is det.
%!  memory_file_to_codes(+File, -Codes) is det.
%!  memory_file_to_codes(+File, -Codes, +Encoding) is det.
%   The content of a File that is not open, by default in the encoding that it was opened with.
memory_file_to_string(File, String) :- memory_file_to_string(File, String, _).
memory_file_to_string(File, String, Encoding) :- '$memory_file_text'(File, Encoding, String).
memory_file_to_atom(File, Atom) :- memory_file_to_atom(File, Atom, _).
memory_file_to_atom(File, Atom, Encoding) :-
    memory_file_to_string(File, String, Encoding),
    atom_string(Made, String),
    Atom = Made.
memory_file_to_codes(File, Codes) :- memory_file_to_codes(File, Codes, _).
memory_file_to_codes(File, Codes, Encoding) :-
    memory_file_to_string(File, String, Encoding),
    string_codes(String, Codes).

%!  size_memory_file(+File, -Size) is det.
%!  size_memory_file(+File, -Size, +Encoding) is det.
%   File has Size characters.
size_memory_file(File, Size) :- size_memory_file(File, Size, _).
size_memory_file(File, Size, Encoding) :-
    memory_file_to_string(File, String, Encoding),
    string_length(String, Size).

%!  memory_file_substring(+File, ?Before, ?Length, ?After, -String) is semidet.
%   As sub_string/5, with two of the three numbers given.
memory_file_substring(File, Before, Length, After, String) :-
    ( include(nonvar, [Before, Length, After], [_, _|_]) -> true ; instantiation_error(Before) ),
    memory_file_to_string(File, Whole),
    once(sub_string(Whole, Before, Length, After, String)).

%!  memory_file_line_position(+File, ?Line, ?Column, ?Offset) is semidet.
%   The character at Offset is in Line, counted from 1, and Column, counted from 0.
memory_file_line_position(File, Line, Column, Offset) :-
    memory_file_to_string(File, Whole),
    (   nonvar(Offset)
    ->  sub_string(Whole, 0, Offset, _, Before),
        split_string(Before, "\n", "", Lines),
        length(Lines, Line),
        last(Lines, Last),
        string_length(Last, Column)
    ;   must_be(positive_integer, Line),
        must_be(nonneg, Column),
        split_string(Whole, "\n", "", Lines),
        Count is Line - 1,
        length(Above, Count),
        append(Above, [Own|_], Lines),
        maplist(string_length, [Own|Above], [Width|Widths]),
        Column =< Width,
        sum_list([Count, Column|Widths], Offset)
    ).

%!  insert_memory_file(+File, +Offset, +Text) is det.
%!  delete_memory_file(+File, +Offset, +Length) is det.
%   Adds Text, or removes up to Length characters, after the first Offset characters.
insert_memory_file(File, Offset, Text) :-
    splice(File, Offset, 0, Text).
delete_memory_file(File, Offset, Length) :-
    must_be(nonneg, Length),
    splice(File, Offset, Length, "").

splice(File, Offset, Length, Text) :-
    must_be(nonneg, Offset),
    memory_file_to_string(File, Whole),
    ( sub_string(Whole, 0, Offset, Left, Before) -> true ; domain_error(offset, Offset) ),
    Kept is max(0, Left - Length),
    sub_string(Whole, _, Kept, 0, After),
    ( is_list(Text) -> text_to_string(Text, Middle) ; Middle = Text ),
    atomics_to_string([Before, Middle, After], New),
    setup_call_cleanup(open_memory_file(File, write, Out), write(Out, New), close(Out)).
