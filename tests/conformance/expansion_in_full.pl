% Hooks with positions, closures, and all that a hook can ask about the term it is given.
:- discontiguous term_expansion/2, goal_expansion/2.

term_expansion(placed(X), Layout, placed(X, From-To), _) :-
    Layout = term_position(Start, _, _, _, [A-B]), From is A - Start, To is B - Start.
term_expansion(placed(_), never).
placed(abc).

goal_expansion(width(W), Layout, W = Width, _) :-
    Layout = term_position(From, To, _, _, _), Width is To - From.
widths(Short, Longer) :- true, ( fail ; width(Short) ), \+ \+ width(_), width(Longer).

term_expansion(named(_, _), named(Names, Line)) :-
    prolog_load_context(variable_names, Pairs), findall(N, member(N = _, Pairs), Names),
    prolog_load_context(term_position, Position), stream_position_data(line_count, Position, Line).
named(f(First, Second), g(Second, First)).

term_expansion(quoting, quoted(Next)) :- prolog_load_context(stream, In), read(In, Next).
quoting.
not_a_clause(1).

term_expansion(nested, [[inner(1)], [], [[inner(2)]], '$source_location'(elsewhere, 7):inner(3)]).
nested.

goal_expansion(renamed(X, Y), scaled(10, X, Y)).
goal_expansion(between_them(Low, X, Y), (X > Low, Y is X - Low)).
goal_expansion(same(X), same(X)).
goal_expansion(same(X), X = second_answer).
scaled(K, X, Y) :- Y is K * X.
closures(A, B, C) :- call(renamed, 2, A), Low = 3, call(between_them(Low), 5, B), same(C).

goal_expansion(about(V, Facts), Facts = Name-Fresh-Single) :-
    ( var_property(V, name(Name)) -> true ; Name = none ),
    var_property(V, fresh(Fresh)), var_property(V, singleton(Single)).
variables(Given, A, B, C, D) :-
    about(Given, A), about(_, B), Made = 1, about(Made, C), about(Later, D), Later = 2.

goal_expansion(feature(on), true).
:- if(feature(on)).
condition(expanded).
:- endif.

main :-
    forall(member(Goal, [placed(_, _), widths(_, _), named(_, _), quoted(_), closures(_, _, _),
                         variables(x, _, _, _, _), inner(_), condition(_)]),
           forall(Goal, (print(Goal), nl))),
    ( current_predicate(not_a_clause/1) -> writeln(loaded) ; writeln(taken) ),
    expand_term(placed(x), term_position(0, 9, 0, 6, [7-8]), Term, _), print(Term), nl,
    expand_goal(width(w), term_position(0, 8, 0, 5, [6-7]), Body, _), print(Body), nl,
    ( compile_aux_clauses([late]) -> writeln(compiled) ; writeln(no_file) ).
