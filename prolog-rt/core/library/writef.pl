% The formatted output of Edinburgh Prolog. New programs use format/2.

:- module(writef,
          [ writef/1,
            writef/2,
            swritef/2,
            swritef/3
          ]).

%! writef(+Template) is det.
%  As writef/2, without arguments.
writef(Template) :-
    writef(Template, []).

%! writef(+Template, +Arguments) is det.
%  Writes Arguments as Template directs: `%w`, `%d`, `%p` and `%q` for terms, `%s` for codes, `%n`
%  for one code, `%r` for a term and a count, and `%8L`, `%8R` or `%8C` for a term in a column.
%  A backslash starts an escape: `\n`, `\l`, `\r`, `\t`, `\%`, `\\` or a decimal code.
writef(Template, Arguments) :-
    atom_string(Template, String),
    string_codes(String, Codes),
    write_template(Codes, Arguments).

%! swritef(-String, +Template) is det.
%  As swritef/3, without arguments.
swritef(String, Template) :-
    swritef(String, Template, []).

%! swritef(-String, +Template, +Arguments) is det.
%  String is what writef/2 would write.
swritef(String, Template, Arguments) :-
    with_output_to(string(String), writef(Template, Arguments)).

write_template([], _).
write_template([Code|Codes], Arguments) :-
    (   Code == 0'%, directive(Action, Arguments, Left, Codes, Rest)
    ->  call(Action),
        write_template(Rest, Left)
    ;   Code == 0'\\, escape(Meant, Codes, Rest)
    ->  put_code(Meant),
        write_template(Rest, Arguments)
    ;   put_code(Code),
        write_template(Codes, Arguments)
    ).

directive(write(Term), [Term|Left], Left) --> [0'w].
directive(writeq(Term), [Term|Left], Left) --> [0'd].
directive(writeq(Term), [Term|Left], Left) --> [0'q].
directive(print(Term), [Term|Left], Left) --> [0'p].
directive(format('~s', [Codes]), [Codes|Left], Left) --> [0's].
directive(put_code(Code), [Code|Left], Left) --> [0'n].
directive(forall(between(1, Count, _), write(Term)), [Term, Count|Left], Left) --> [0'r].
directive(flush_output, Left, Left) --> [0'f].
directive(write_column(Halves, Term, Width), [Term|Left], Left) -->
    decimal(Width),
    [Letter],
    { halves_before(Letter, Halves) }.

% How many halves of the padding come before the term.
halves_before(0'L, 0).
halves_before(0'C, 1).
halves_before(0'R, 2).

write_column(Halves, Term, Width) :-
    format(atom(Text), '~w', [Term]),
    string_length(Text, Length),
    Padding is max(0, Width - Length),
    Before is (Padding * Halves + 1) // 2,
    tab(Before),
    write(Text),
    tab(Padding - Before).

escape(0'\n) --> [0'n].
escape(0'\n) --> [0'l].
escape(0'\r) --> [0'r].
escape(0'\t) --> [0't].
escape(0'%) --> [0'%].
escape(0'\\) --> [0'\\].
escape(Code) --> decimal(Code).

decimal(Value) -->
    digit(First),
    more_digits(First, Value).

more_digits(SoFar, Value) -->
    (   digit(Weight)
    ->  { Next is SoFar * 10 + Weight },
        more_digits(Next, Value)
    ;   { Value = SoFar }
    ).

digit(Weight) -->
    [Code],
    { code_type(Code, digit(Weight)) }.
