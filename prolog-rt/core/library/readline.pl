% A history of input lines, kept in a file from one run to the next. There is no line editor.

:- module(readline, [rl_add_history/1, rl_read_history/1, rl_write_history/1]).

:- dynamic entry/1, last_added/1.

%!  rl_add_history(+Line) is semidet.
%   Adds Line to the history. Fails if it is the line that was last added.
rl_add_history(Line) :-
    must_be(nonvar, Line),
    atom_string(Line, Text),
    \+ last_added(Text),
    retractall(last_added(_)),
    assertz(last_added(Text)),
    assertz(entry(Text)).

%!  rl_read_history(+File) is det.
%   Adds the lines of File that are not empty to the history.
rl_read_history(File) :-
    with_history_file(File, read, read_entries, rl_read_history/1).

%!  rl_write_history(+File) is det.
%   Replaces File with the history, a line for each entry.
rl_write_history(File) :-
    with_history_file(File, write, write_entries, rl_write_history/1).

with_history_file(File, Mode, Goal, Caller) :-
    setup_call_cleanup(catch(open(File, Mode, Stream, [encoding(utf8)]),
                             error(existence_error(source_sink, _), _),
                             throw(error(existence_error(file, File), context(Caller, _)))),
                       call(Goal, Stream),
                       close(Stream)).

read_entries(Stream) :-
    read_line_to_string(Stream, Line),
    (   Line == end_of_file
    ->  true
    ;   ( Line == "" -> true ; assertz(entry(Line)) ),
        read_entries(Stream)
    ).

write_entries(Stream) :-
    forall(entry(Line), writeln(Stream, Line)).
