% The entry point of a script, and its command line.
%
% A program describes its options with opt_type(Flag, Name, Type), and optionally
% opt_help(Name, Text) and opt_meta(Name, Placeholder).

:- module(prolog_main,
          [ main/0,
            argv_options/3,
            argv_options/4,
            argv_usage/1
          ]).

:- meta_predicate
    argv_options(:, -, -),
    argv_options(:, -, -, +),
    argv_usage(:).

%! main is semidet.
%  Calls the program's main/1 with the arguments of the command line.
main :-
    current_prolog_flag(argv, Arguments),
    (   \+ current_predicate(user:main/1),
        current_predicate(Module:main/1)
    ->  true
    ;   Module = user
    ),
    call(Module:main, Arguments).

%! argv_options(:Arguments, -Positional, -Options) is det.
%  Options holds Name(Value) for each option among Arguments, and Positional the rest. Without
%  opt_type/3, every `--name=value`, `--name` and `--no-name` is an option. With it, a mistake
%  prints a message and halts with status 1, and `--help` prints the usage and halts.
argv_options(Arguments, Positional, Options) :-
    argv_options(Arguments, Positional, Options, [on_error(halt(1))]).

%! argv_options(:Arguments, -Positional, -Options, +Settings) is det.
%  As argv_options/3. The settings are `on_error(error)`, the default, or `on_error(halt(Status))`, and
%  `options_after_arguments(false)`.
argv_options(Qualified, Positional, Options, Settings) :-
    strip_module(Qualified, Module, Arguments),
    (   \+ declared(Module, opt_type(_, _, _))
    ->  untyped(Arguments, Positional, Options)
    ;   ( memberchk(options_after_arguments(Mixed), Settings) -> true ; Mixed = true ),
        catch(typed(Arguments, Module, Mixed, Positional, Options),
              error(opt_error(Mistake), _),
              refuse(Mistake, Settings))
    ).

declared(Module, Fact) :-
    functor(Fact, Name, Arity),
    current_predicate(Module:Name/Arity),
    call(Module:Fact).

untyped([], [], []).
untyped([Argument|Arguments], Positional, Options) :-
    (   Argument == '--'
    ->  Positional = Arguments,
        Options = []
    ;   atom_concat('--', Body, Argument)
    ->  untyped_option(Body, Option),
        Options = [Option|Rest],
        untyped(Arguments, Positional, Rest)
    ;   Positional = [Argument|Rest],
        untyped(Arguments, Rest, Options)
    ).

untyped_option(Body, Option) :-
    (   assignment(Body, Flag, Text)
    ->  ( atom_number(Text, Value) -> true ; Value = Text )
    ;   atom_concat('no-', Flag, Body)
    ->  Value = false
    ;   Flag = Body,
        Value = true
    ),
    underscored(Flag, Name),
    Option =.. [Name, Value].

assignment(Body, Flag, Text) :-
    once(sub_atom(Body, Before, _, After, =)),
    sub_atom(Body, 0, Before, _, Flag),
    sub_atom(Body, _, After, 0, Text).

underscored(Flag, Name) :-
    atomic_list_concat(Words, -, Flag),
    atomic_list_concat(Words, '_', Name).

typed([], _, _, [], []).
typed([Argument|Arguments], Module, Mixed, Positional, Options) :-
    (   Argument == '--'
    ->  Positional = Arguments,
        Options = []
    ;   atom_concat('--', Body, Argument)
    ->  long_option(Body, Module, Option, Arguments, Left),
        Options = [Option|Rest],
        typed(Left, Module, Mixed, Positional, Rest)
    ;   atom_chars(Argument, [-, First|Flags])
    ->  short_options([First|Flags], Module, Options, Rest, Arguments, Left),
        typed(Left, Module, Mixed, Positional, Rest)
    ;   Mixed == false
    ->  Positional = [Argument|Arguments],
        Options = []
    ;   Positional = [Argument|Rest],
        typed(Arguments, Module, Mixed, Rest, Options)
    ).

long_option(Body, Module, Option, Arguments, Left) :-
    (   assignment(Body, Written, Text)
    ->  underscored(Written, Flag),
        flag_type(Module, Flag, Name, Type),
        converted(Type, Body, Text, Value),
        Left = Arguments
    ;   underscored(Body, Flag),
        (   \+ declared(Module, opt_type(Flag, _, _)),
            member(Prefix, [no_, no]),
            atom_concat(Prefix, Positive, Flag),
            declared(Module, opt_type(Positive, Name, Type)),
            switch(Type, On)
        ->  ( On == true -> Value = false ; Value = true ),
            Left = Arguments
        ;   flag_type(Module, Flag, Name, Type),
            following_value(Type, Flag, Value, Arguments, Left)
        )
    ),
    Option =.. [Name, Value].

short_options([], _, Options, Options, Arguments, Arguments).
short_options([Flag|Flags], Module, [Option|Options], Tail, Arguments, Left) :-
    flag_type(Module, Flag, Name, Type),
    Option =.. [Name, Value],
    (   switch(Type, Value)
    ->  short_options(Flags, Module, Options, Tail, Arguments, Left)
    ;   Options = Tail,
        (   Flags == []
        ->  following_value(Type, Flag, Value, Arguments, Left)
        ;   atom_chars(Text, Flags),
            converted(Type, Flag, Text, Value),
            Left = Arguments
        )
    ).

flag_type(Module, Flag, Name, Type) :-
    (   declared(Module, opt_type(Flag, Name, Type))
    ->  true
    ;   memberchk(Flag, [h, ?, help])
    ->  usage(Module),
        halt(0)
    ;   mistake(unknown_option(Module:Flag))
    ).

% An option that takes no value, and what its presence means.
switch(boolean, true).
switch(boolean(Value), Value).

following_value(Type, Flag, Value, Arguments, Left) :-
    (   switch(Type, Value)
    ->  Left = Arguments
    ;   Arguments = [Text|Left]
    ->  converted(Type, Flag, Text, Value)
    ;   mistake(missing_value(Flag, Type))
    ).

converted(Type, Flag, Text, Value) :-
    ( value(Type, Text, Found) -> Value = Found ; mistake(value_type(Flag, Type, Text)) ).

value('|'(One, Other), Text, Value) :- ( value(One, Text, Value) ; value(Other, Text, Value) ).
value(boolean, Text, Value) :- downcase_atom(Text, Word), truth(Word, Value).
value(boolean(_), Text, Value) :- value(boolean, Text, Value).
value(number, Text, Value) :- atom_number(Text, Value).
value(integer, Text, Value) :- atom_number(Text, Value), integer(Value).
value(nonneg, Text, Value) :- value(integer, Text, Value), Value >= 0.
value(natural, Text, Value) :- value(integer, Text, Value), Value >= 1.
value(float, Text, Value) :- atom_number(Text, Number), Value is float(Number).
value(between(Low, High), Text, Value) :-
    ( ( float(Low) ; float(High) ) -> value(float, Text, Value) ; value(integer, Text, Value) ),
    Value >= Low,
    Value =< High.
value(atom, Text, Text).
value(oneof(Choices), Text, Text) :- memberchk(Text, Choices).
value(string, Text, Value) :- atom_string(Text, Value).
value(file, Text, Text).
value(file(Access), Text, Text) :- ( Text == (-) ; access_file(Text, Access) ).
value(directory, Text, Text).
value(directory(Access), Text, Text) :- access_file(Text, Access).
value(term, Text, Value) :- value(term([]), Text, Value).
value(term(Options), Text, Value) :-
    catch(term_string(Term, Text, Options), error(syntax_error(_), _), fail),
    (   memberchk(variable_names(Names), Options)
    ->  Value = Term-Names
    ;   Value = Term
    ).

truth(Word, true) :- memberchk(Word, [true, yes, on, '1']).
truth(Word, false) :- memberchk(Word, [false, no, off, '0']).

mistake(Mistake) :-
    throw(error(opt_error(Mistake), _)).

refuse(Mistake, Settings) :-
    (   memberchk(on_error(halt(Status)), Settings)
    ->  explanation(Mistake, Template, Arguments),
        format(atom(Message), Template, Arguments),
        format(user_error, 'ERROR: ~w (-h for help)~n', [Message]),
        halt(Status)
    ;   mistake(Mistake)
    ).

explanation(unknown_option(_:Flag), 'Unknown option: ~w', [Written]) :-
    dashed(Flag, Written).
explanation(missing_value(Flag, Type), 'Option ~w needs a value of type ~q', [Written, Type]) :-
    dashed(Flag, Written).
explanation(value_type(Flag, Type, Text), 'Option ~w needs a value of type ~q, not ~w',
            [Written, Type, Text]) :-
    dashed(Flag, Written).

dashed(Flag, Written) :-
    ( atom_length(Flag, 1) -> atom_concat(-, Flag, Written) ; atom_concat('--', Flag, Written) ).

%! argv_usage(:Level) is det.
%  Prints the options that opt_type/3 declares to standard error.
argv_usage(Qualified) :-
    strip_module(Qualified, Module, _),
    usage(Module).

usage(Module) :-
    forall(declared(Module, opt_help(help(header), Header)), format(user_error, '~w~n', [Header])),
    ( current_prolog_flag(os_argv, [Program|_]) -> true ; Program = program ),
    ( declared(Module, opt_help(help(usage), Usage)) -> true ; Usage = ' [options]' ),
    format(user_error, 'Usage: ~w~w~n~nOptions:~n', [Program, Usage]),
    findall(Name, declared(Module, opt_type(_, Name, _)), Repeated),
    list_to_set(Repeated, Names),
    findall(Row, ( member(Name, Names), usage_row(Module, Name, Row) ), Declared),
    Rows = ['-h, -?, --help'-'Show this help message and exit'|Declared],
    aggregate_all(max(Length), ( member(Flags-_, Rows), atom_length(Flags, Length) ), Width),
    forall(member(Flags-Help, Rows), format(user_error, '~w~*| ~w~n', [Flags, Width, Help])),
    forall(declared(Module, opt_help(help(footer), Footer)), format(user_error, '~n~w~n', [Footer])).

usage_row(Module, Name, Flags-Help) :-
    findall(Form,
            ( declared(Module, opt_type(Flag, Name, Type)), flag_form(Module, Name, Flag, Type, Form) ),
            Forms),
    atomic_list_concat(Forms, ', ', Flags),
    ( declared(Module, opt_help(Name, Help)) -> true ; Help = '' ).

flag_form(Module, Name, Flag, Type, Form) :-
    dashed(Flag, Written),
    (   switch(Type, _)
    ->  Form = Written
    ;   (   declared(Module, opt_meta(Name, Placeholder))
        ->  true
        ;   functor(Type, TypeName, _),
            upcase_atom(TypeName, Placeholder)
        ),
        ( atom_length(Flag, 1) -> Between = ' ' ; Between = (=) ),
        atomic_list_concat([Written, Between, Placeholder], Form)
    ).
