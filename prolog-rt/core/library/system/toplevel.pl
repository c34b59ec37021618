% Answering the queries of the `repl` command, which reads the lines.

:- module('$toplevel', [abort/0, residual_goals/1, '$read_key'/1]).

:- meta_predicate residual_goals(2).
:- dynamic traces/0, collector/1.

%!  abort is det.
%   Ends the query by raising `'$aborted'`.
abort :-
    throw('$aborted').

%!  residual_goals(:Nonterminal) is det.
%   Has the top level show the goals that Nonterminal describes after each answer. It is for
%   constraints that are not kept in the answer's variables.
residual_goals(Qualified) :-
    strip_module(Qualified, _, Nonterminal),
    must_be(callable, Nonterminal),
    ( collector(Qualified) -> true ; assertz(collector(Qualified)) ).

collected([]) --> [].
collected([Collector|Collectors]) --> ( call(Collector) -> [] ; [] ), collected(Collectors).

load(Name) :-
    catch(consult(user:Name), Ball, complain(Ball)).

add_search_path(AliasText, FolderText) :-
    atom_string(Alias, AliasText),
    atom_string(Folder, FolderText),
    assertz(user:file_search_path(Alias, Folder)).

start(Files) :-
    nb_setval('$has_top_level', true),
    forall(member(File, Files), load(File)).

next_line(Line) :-
    read_line_to_string(user_input, Line),
    Line \== end_of_file.

prompt(Prompt) :-
    notrace,
    format(user_output, '~N', []),
    (   traces
    ->  Prompt = "[trace] ?- "
    ;   Prompt = "?- "
    ).

is_unfinished(Text) :-
    catch(( read_query(Text, _, _), fail ), error(syntax_error(Fault), _), true),
    sub_atom(Fault, 0, _, _, end_of_file).

read_query(Text, Query, Names) :-
    setup_call_cleanup(open_string(Text, Stream),
                       read_term(Stream, Query, [variable_names(Names)]),
                       close(Stream)).

% A pipe has no keys, so there a line of at most one character stands for one.
'$read_key'(Key) :-
    flush_output(user_output),
    flush_output(user_error),
    (   current_predicate(user:'$terminal_key'/1)
    ->  untraced(user:'$terminal_key'(Text)),
        atom_string(Key, Text)
    ;   peek_char(user_input, First),
        (   First == '\n'
        ;   peek_string(user_input, 2, Start),
            string_chars(Start, [_|Rest]),
            memberchk(Rest, [[], ['\n'], ['\r']])
        )
    ->  read_line_to_string(user_input, _),
        Key = First
    ;   Key = none
    ).

untraced(Goal) :-
    (   tracing
    ->  setup_call_cleanup(notrace, Goal, '$set_tracing'(true))
    ;   call(Goal)
    ).

answer(Text) :-
    catch(answer_query(Text), Ball, complain(Ball)),
    set_input(user_input),
    set_output(user_output).

complain(Ball) :-
    notrace,
    format(user_output, '~N', []),
    (   Ball == '$aborted'
    ->  print_message(informational, format('aborted', []))
    ;   Ball = error(_, _)
    ->  print_message(error, Ball)
    ;   print_message(error, unhandled_exception(Ball))
    ).

answer_query(Text) :-
    read_query(Text, Query, Names),
    (   Query == end_of_file
    ->  true
    ;   nonvar(Query),
        switch(Query, Change)
    ->  retractall(traces),
        call(Change),
        format(user_output, 'true.~n', [])
    ;   expand_goal(Query, Goal),
        answers(Goal, Names)
    ).

switch(trace, assertz(traces)).
switch(notrace, true).
switch(nodebug, true).

answers(Goal, Names) :-
    call_cleanup(call_delays(solve(Goal), user:Delayed), Ended = true),
    (   tracing
    ->  notrace,
        Resume = trace
    ;   retractall(traces),
        Resume = true
    ),
    \+ \+ show(Names, Delayed),
    (   Ended \== true,
        wants_more
    ->  call(Resume),
        fail
    ;   !,
        format(user_output, '.~n', [])
    ).
answers(_, _) :-
    (   tracing
    ->  notrace
    ;   retractall(traces)
    ),
    format(user_output, '~Nfalse.~n', []).

solve(Goal) :-
    (   traces
    ->  trace,
        '$trace_body'(user:Goal)
    ;   call(user:Goal)
    ).

wants_more :-
    format(user_output, ' ', []),
    '$read_key'(Key),
    memberchk(Key, [;, ' ', '\t', n, r]),
    format(user_output, ';~n', []).

% An undefined answer ends in the goals that it rests on.
show(Names, Delayed) :-
    findall(Collector, collector(Collector), Collectors),
    ( Delayed == true -> Conditions = [] ; comma_list(Delayed, Conditions) ),
    phrase(collected(Collectors), Stored, Conditions),
    copy_term(Names-Stored, Bindings-Copied, Attributes),
    append(Copied, Attributes, Residue),
    partition(is_hidden, Bindings, Hidden, Visible),
    equations(Visible, [], Named, Equations),
    maplist(unqualified, Residue, Goals),
    append(Named, Hidden, Known),
    term_variables(Equations-Goals, Variables),
    fresh_names(Variables, Known, 0, AllNames),
    (   cyclic_term(Equations-Goals)
    ->  Depth = 0
    ;   Depth = 100
    ),
    Options = [ quoted(true), portray(true), numbervars(true), spacing(next_argument),
                max_depth(Depth), variable_names(AllNames)
              ],
    findall(Line, line(Equations, Goals, Options, Line), Lines),
    (   Lines == []
    ->  Text = true
    ;   atomic_list_concat(Lines, ',\n', Text)
    ),
    format(user_output, '~N~w', [Text]).

is_hidden(Name=_) :-
    sub_atom(Name, 0, _, _, '_').

% The first name of an unbound variable stands for it, and later ones are equated with that.
equations([], Named, Named, []).
equations([Name=Value|Bindings], Named0, Named, Equations) :-
    (   nonvar(Value)
    ->  Equations = [Name=Value|Rest],
        Named1 = Named0
    ;   name_of(Value, Named0, First)
    ->  Equations = [First=Alias|Rest],
        Named1 = [Name=Alias|Named0]
    ;   Equations = Rest,
        Named1 = [Name=Value|Named0]
    ),
    equations(Bindings, Named1, Named, Rest).

name_of(Variable, Names, Name) :-
    member(Name=Other, Names),
    Other == Variable,
    !.

fresh_names([], Known, _, Known).
fresh_names([Variable|Variables], Known, Count, Names) :-
    format(atom(Name), '_~W', ['$VAR'(Count), [numbervars(true)]]),
    Next is Count + 1,
    (   name_of(Variable, Known, _)
    ->  fresh_names(Variables, Known, Count, Names)
    ;   memberchk(Name=_, Known)
    ->  fresh_names([Variable|Variables], Known, Next, Names)
    ;   Names = [Name=Variable|Rest],
        fresh_names(Variables, Known, Next, Rest)
    ).

unqualified(Goal, Shown) :-
    (   Goal = Module:Plain,
        predicate_property(user:Plain, implementation_module(Module))
    ->  Shown = Plain
    ;   Shown = Goal
    ).

line(Equations, _, Options, Line) :-
    member(Name=Value, Equations),
    format(string(Line), '~w = ~W', [Name, Value, [priority(699)|Options]]).
line(_, Goals, Options, Line) :-
    member(Goal, Goals),
    format(string(Line), '~W', [Goal, [priority(999)|Options]]).

program_names(Names) :-
    findall(Name, current_predicate(user:Name/_), Names).
