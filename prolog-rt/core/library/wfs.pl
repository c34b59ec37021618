% Answers that are neither true nor false by the well-founded semantics, and what they depend on.

:- module(wfs,
          [ undefined/0, call_delays/2, call_residual_program/2, delays_residual_program/2,
            answer_residual/2
          ]).

:- meta_predicate
    call_delays(0, :), call_residual_program(0, :), delays_residual_program(:, :), answer_residual(0, :).

%!  undefined is semidet.
%   Is neither true nor false.
:- table undefined/0.
undefined :-
    tnot(undefined).

%!  call_delays(:Goal, :Condition) is nondet.
%   Condition is `true` for a true answer of Goal, and else the undefined goals that the answer rests on.
call_delays(Goal, Module:Condition) :-
    call_with_literals(Goal, Literals),
    conjunction(Module, Literals, Condition).

call_with_literals(Goal, Literals) :-
    '$swap_delays'(Outer, []),
    call(Goal),
    '$swap_delays'(Literals, []),
    append(Literals, Outer, All),
    '$swap_delays'(_, All).

conjunction(Module, Literals, Goal) :-
    maplist(shown_literal(Module), Literals, Repeated),
    list_to_set(Repeated, Goals),
    joined(Goals, ',', Goal).

shown_literal(Module, '$delay'(_, Number, _, Qualified), Goal) :-
    shown_goal(Module, Qualified, Shown),
    ( Number == [] -> Goal = tnot(Shown) ; Goal = Shown ).

shown_goal(Module, Own:Goal, Shown) :-
    ( ( Own == Module ; Own == wfs ) -> Shown = Goal ; Shown = Own:Goal ).

joined([], _, true).
joined([First|Rest], Operator, Goal) :-
    (   Rest == []
    ->  Goal = First
    ;   Goal =.. [Operator, First, Later],
        joined(Rest, Operator, Later)
    ).

%!  answer_residual(:Goal, :Condition) is nondet.
%   Condition is `true` for a true answer of Goal, and else says in which ways it would be true.
answer_residual(Goal, Module:Condition) :-
    call_with_literals(Goal, Literals),
    (   Literals = [Literal],
        definitions(Literal, [_-Ways])
    ->  disjunction(Ways, Module, Condition)
    ;   conjunction(Module, Literals, Condition)
    ).

disjunction(Ways, Module, Goal) :-
    maplist(conjunction(Module), Ways, Repeated),
    list_to_set(Repeated, Goals),
    joined(Goals, ;, Goal).

% The undefined answers that a literal is about, each with the lists of literals that lead to it.
definitions('$delay'(_, Number, Module:Call, _:Goal), Definitions) :-
    '$table_conditions'(Module:Call, Rows),
    ( Number == [] -> Own = Rows ; include(is_row_of(Goal), Rows, Own) ),
    grouped(Own, Module, Definitions).

is_row_of(Goal, Answer-_) :-
    subsumes_term(Answer, Goal).

grouped([], _, []).
grouped([Answer-Way|Rows], Module, [(Module:Answer)-[Way|Ways]|Definitions]) :-
    same_answer(Rows, Answer, Ways, Rest),
    grouped(Rest, Module, Definitions).

same_answer([Other-Way|Rows], Answer, [Way|Ways], Rest) :-
    Other =@= Answer,
    !,
    Other = Answer,
    same_answer(Rows, Answer, Ways, Rest).
same_answer(Rest, _, [], Rest).

%!  call_residual_program(:Goal, :Clauses) is nondet.
%   Clauses define the undefined goals that an answer of Goal rests on. They are `[]` for a true one.
call_residual_program(Goal, Module:Clauses) :-
    call_with_literals(Goal, Literals),
    residual_program(Literals, Module, Clauses).

%!  delays_residual_program(:Condition, :Clauses) is det.
%   The same for a Condition of call_delays/2.
delays_residual_program(Own:Condition, Module:Clauses) :-
    phrase(literals_in(Condition, Own), Literals),
    residual_program(Literals, Module, Clauses).

literals_in(true, _) --> !.
literals_in((First, Second), Module) --> !, literals_in(First, Module), literals_in(Second, Module).
literals_in((First ; Second), Module) --> !, literals_in(First, Module), literals_in(Second, Module).
literals_in(tnot(Goal), Module) --> !, literals_in(Goal, Module).
literals_in(Module:Goal, _) --> !, literals_in(Goal, Module).
literals_in(Goal, Module) -->
    { '$table_calls'(Module:Goal, Calls),
      ( predicate_property(Module:Goal, imported_from(Own)) -> true ; Own = Module )
    },
    (   { member(Call, Calls), subsumes_term(Call, Goal) }
    ->  ['$delay'([], 0, Own:Call, Own:Goal)]
    ;   []
    ).

residual_program(Literals, Module, Clauses) :-
    empty_nb_set(Met),
    phrase(foldl(clauses_for(Met, Module), Literals), Clauses).

clauses_for(Met, Module, Literal) -->
    { definitions(Literal, Definitions) },
    foldl(clause_for(Met, Module), Definitions).

clause_for(Met, Module, Answer-Ways) -->
    (   { Answer \== wfs:undefined, add_nb_set(Answer, Met, true) }
    ->  { shown_goal(Module, Answer, Head), disjunction(Ways, Module, Body), append(Ways, Literals) },
        [(Head :- Body)],
        foldl(clauses_for(Met, Module), Literals)
    ;   []
    ).
