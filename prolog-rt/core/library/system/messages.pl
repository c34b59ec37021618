% Printing messages.
%
% A message term becomes a list of lines through `prolog:message//1` or the rules here.
% `user:thread_message_hook/3` and `user:message_hook/3` may take it over; otherwise it goes to
% standard error, unless `user:message_property/2` gives its kind a `stream/1` or a `prefix/1`.

:- module('$messages',
          [ print_message/2, print_message_lines/3, message_to_string/2, translate_message/3,
            '$hooked_load_message'/4, '$frame_line'/2
          ]).

%!  print_message(+Kind, +Message) is det.
%   Prints Message as an `error`, a `warning` or another Kind. A `silent` one only reaches the hook.
print_message(Kind, Message) :-
    (   ( atom(Kind) ; nonvar(Kind), Kind = debug(_) )
    ->  true
    ;   '$wrong_type'(atom, Kind)
    ),
    \+ \+ (   message_lines(Message, Lines),
              ( is_taken(Message, Kind, Lines) -> true ; print_unhooked(Kind, Lines) )
          ).

is_taken(Message, Kind, Lines) :-
    (   hook(user:thread_message_hook(Message, Kind, Lines))
    ;   hook(user:message_hook(Message, Kind, Lines))
    ),
    !.

print_unhooked(Kind, _) :-
    Kind == silent,
    !.
print_unhooked(Kind, Lines) :-
    flush_output(user_output),
    ( hook(user:message_property(Kind, stream(Chosen))) -> Stream = Chosen ; Stream = user_error ),
    print_message_lines(Stream, kind(Kind), Lines),
    '$note_message'(Kind).

% The loader has a Message about a source, and its own Text for that. Outcome is `taken` by a hook,
% or else the text to report.
'$hooked_load_message'(Message, Kind, Text, Outcome) :-
    ( program_lines(Message, Found) -> Lines = Found ; Lines = ['~w'-[Text]] ),
    ( \+ \+ is_taken(Message, Kind, Lines) -> Outcome = taken ; lines_to_string(Lines, Outcome) ).

hook(Module:Head) :-
    functor(Head, Name, Arity),
    current_predicate(Module:Name/Arity),
    call(Module:Head).

%!  translate_message(+Message, -Lines, ?Rest) is det.
%   Lines, which end in Rest, are what print_message/2 prints for Message. It is also called as the
%   grammar rule `prolog:translate_message//1`.
translate_message(Message, Lines, Rest) :-
    message_lines(Message, Own),
    append(Own, Rest, Lines).

message_lines(Message, Lines) :-
    (   var(Message)
    ->  Lines = ['unknown message: ~p'-[Message]]
    ;   program_lines(Message, Found)
    ->  Lines = Found
    ;   once(standard_lines(Message, Found)),
        Lines = Found
    ).

program_lines(Message, Lines) :-
    (   hook(prolog:message(Message, Lines, []))
    ;   hook(user:message(Message, Lines, []))
    ;   Message = error(Formal, _),
        nonvar(Formal),
        hook(prolog:error_message(Formal, Lines, []))
    ).

standard_lines(format(Format, Arguments), [Format-Arguments]).
standard_lines(error(Formal, Context), ['~w'-[Text]|Lines]) :-
    '$exception_text'(error(Formal, Context), Text),
    (   subsumes_term(context(prolog_stack(_), _), Context),
        Context = context(prolog_stack(Frames), _),
        is_list(Frames),
        catch(frame_lines(Frames, Found), error(_, _), fail)
    ->  Lines = Found
    ;   Lines = []
    ).
standard_lines(unhandled_exception(Ball), Lines) :-
    (   hook(prolog:message(Ball, Lines, []))
    ;   '$exception_text'(Ball, Text),
        Lines = ['~w'-[Text]]
    ).
standard_lines(cancel_halt(Reason), ['halt cancelled: ~p'-[Reason]]).
standard_lines(goal_failed(Goal, Role), ['~w failed: ~p'-[Role, Goal]]).
standard_lines(Message, ['unknown message: ~p'-[Message]]).

frame_lines([], []).
frame_lines([Frame|Frames], [nl, Line|Lines]) :-
    '$frame_line'(Frame, Line),
    frame_lines(Frames, Lines).

% Line shows a frame of `library(prolog_stack)`.
'$frame_line'(Frame, Line) :-
    (   subsumes_term(frame(_, _:_, _), Frame)
    ->  Frame = frame(Level, File:Number, Predicate),
        Line = '  [~w] ~q at ~w:~w'-[Level, Predicate, File, Number]
    ;   subsumes_term(frame(_, _, _), Frame)
    ->  Frame = frame(Level, _, Predicate),
        Line = '  [~w] ~q'-[Level, Predicate]
    ;   '$wrong_type'(stack_frame, Frame)
    ).

%!  message_to_string(+Message, -Text) is det.
%   Text is what print_message/2 prints for Message, without a prefix.
message_to_string(Message, Text) :-
    message_lines(Message, Lines),
    lines_to_string(Lines, Text).

lines_to_string(Lines, Text) :-
    with_output_to(string(Text), (current_output(Stream), print_items(Lines, Stream, ''))).

%!  print_message_lines(+Stream, +Prefix, +Lines) is det.
%   Prints the lines of a message, each after Prefix: a format, or `kind(Kind)`.
print_message_lines(Stream, kind(Kind), Lines) :-
    !,
    (   hook(user:message_property(Kind, prefix(Chosen)))
    ->  Prefix = Chosen
    ;   kind_prefix(Kind, Prefix)
    ),
    (   ( Kind == error ; Kind == warning ),
        '$directive_place'(File, Line)
    ->  print_message_lines(Stream, Prefix, ['~w:~d: '-[File, Line]|Lines])
    ;   print_message_lines(Stream, Prefix, Lines)
    ).
print_message_lines(Stream, Prefix, Lines) :-
    ( Lines = [First|_], First == at_same_line -> true ; format(Stream, Prefix, []) ),
    print_items(Lines, Stream, Prefix),
    (   ends_in_flush(Lines)
    ->  flush_output(Stream)
    ;   nl(Stream)
    ).

kind_prefix(error, 'error: ') :- !.
kind_prefix(warning, 'warning: ') :- !.
kind_prefix(help, '') :- !.
kind_prefix(_, '% ').

ends_in_flush([Item|Items]) :-
    (   Items == []
    ->  Item == flush
    ;   ends_in_flush(Items)
    ).

print_items([], _, _).
print_items([Item|Items], Stream, Prefix) :-
    (   Item == nl
    ->  nl(Stream),
        format(Stream, Prefix, [])
    ;   print_item(Item, Stream)
    ->  true
    ;   format(Stream, Item, [])
    ),
    print_items(Items, Stream, Prefix).

print_item(Format-Arguments, Stream) :- format(Stream, Format, Arguments).
print_item(ansi(_, Format, Arguments), Stream) :- format(Stream, Format, Arguments).
print_item(ansi(_, Format, Arguments, _), Stream) :- format(Stream, Format, Arguments).
print_item(begin(_, _), _).
print_item(end(_), _).
print_item(eol, _).
print_item(url(Place), Stream) :- write(Stream, Place).
print_item(url(_, Label), Stream) :- write(Stream, Label).
print_item(flush, _).
print_item(at_same_line, _).
print_item(full_stop, Stream) :- write(Stream, '.').
