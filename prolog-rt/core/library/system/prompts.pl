% The prompt for standard input. It is kept but never printed, so a script need not turn it off.

:- module('$prompts', [prompt/2, prompt1/1]).

%!  prompt(-Old, +New) is det.
%   Replaces the prompt for reading from standard input, which is never printed.
prompt(Old, New) :-
    (   nb_current('$prompt', Current)
    ->  Old = Current
    ;   Old = '|: '
    ),
    must_be(atom, New),
    nb_setval('$prompt', New).

%!  prompt1(+Text) is det.
%   Prints Text as the prompt for the next line, if standard input is a terminal.
prompt1(Text) :-
    string_length(Text, _),
    (   stream_property(user_input, tty(true))
    ->  format(user_output, '~w', [Text])
    ;   true
    ).
