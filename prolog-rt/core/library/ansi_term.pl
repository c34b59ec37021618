% Colours on a terminal.

:- module(ansi_term, [ansi_format/3]).

%!  ansi_format(+Attributes, +Template, +Arguments) is det.
%   As format/2. On a terminal the text gets Attributes, such as `bold`, `underline`, `fg(red)`,
%   `bg(blue)`, `hfg(green)`, `fg8(Number)` and `fg(Red, Green, Blue)`.
ansi_format(Attributes, Template, Arguments) :-
    current_output(Stream),
    (   stream_property(Stream, tty(true)),
        flatten([Attributes], List),
        convlist(code, List, Codes),
        Codes \== []
    ->  atomic_list_concat(Codes, ;, Joined),
        format(string(Text), Template, Arguments),
        format('\e[~wm~w\e[0m', [Joined, Text])
    ;   format(Template, Arguments)
    ).

code(Attribute, Code) :-
    nth1(Code, [bold, faint, italic, underline, blink(slow), blink(rapid), negative], Attribute).
code(crossed_out, 9).
code(Attribute, Code) :-
    Attribute =.. [Layer, Colour],
    memberchk(Layer-First, [fg-30, bg-40, hfg-90, hbg-100]),
    nth0(Index, [black, red, green, yellow, blue, magenta, cyan, white], Colour),
    Code is First + Index.
code(Attribute, Code) :-
    Attribute =.. [Layer|Numbers],
    maplist(integer, Numbers),
    memberchk(Layer-Numbers-Start,
              [fg8-[_]-'38;5', bg8-[_]-'48;5', fg-[_, _, _]-'38;2', bg-[_, _, _]-'48;2']),
    atomic_list_concat([Start|Numbers], ;, Code).
