% Counting, summing and choosing among the solutions of a goal.
%
% A template is `count`, sum(Expression), max(Expression), min(Expression),
% max(Expression, Witness), min(Expression, Witness), bag(Term), set(Term), or any other compound
% term whose arguments are those.

:- module(aggregate,
          [aggregate/3, aggregate/4, aggregate_all/3, aggregate_all/4, foreach/2, free_variables/4]).

:- meta_predicate
    aggregate(?, ^, -), aggregate(?, ?, ^, -), aggregate_all(?, ^, -), aggregate_all(?, ?, ^, -),
    foreach(0, 0),
    count_all(?, ^, -), sum_all(?, ^, -), extreme_of_all(?, ^, -), collect_all(?, ^, -).

%!  aggregate_all(+Template, :Goal, -Result) is semidet.
%   Result aggregates all solutions of Goal. Only a bag or a set takes memory for each of them.
%   It fails for the largest or smallest of none.
aggregate_all(Template, Goal, Result) :-
    (   var(Template)
    ->  tally_all(Template, Goal, Result)
    ;   Template = count
    ->  count_all(Template, Goal, Result)
    ;   Template = sum(_)
    ->  sum_all(Template, Goal, Result)
    ;   ( Template = max(_) ; Template = min(_) )
    ->  extreme_of_all(Template, Goal, Result)
    ;   ( Template = bag(_) ; Template = set(_) )
    ->  collect_all(Template, Goal, Result)
    ;   tally_all(Template, Goal, Result)
    ).

% The translator calls these four itself where it sees the template.
count_all(_, Goal, Count) :-
    '$new_state'(0, State),
    (   call(Goal),
        '$increment_state'(State, _),
        fail
    ;   '$get_state'(State, Count)
    ).

sum_all(sum(Expression), Goal, Sum) :-
    '$new_state'(0, State),
    (   call(Goal),
        '$get_state'(State, Before),
        After is Before + Expression,
        '$set_state'(State, After),
        fail
    ;   '$get_state'(State, Sum)
    ).

extreme_of_all(Template, Goal, Extreme) :-
    '$new_state'([], State),
    (   call(Goal),
        add_extreme(Template, State),
        fail
    ;   '$get_state'(State, Found),
        Found \== [],
        Extreme = Found
    ).

collect_all(Template, Goal, Result) :-
    arg(1, Template, Term),
    '$unquantified'(Goal, user, Plain, [], _),
    findall(Term, Plain, Solutions),
    collection(Template, Solutions, Result).

tally_all(Template, Goal, Result) :-
    tally(Template, Tally),
    (   call(Goal),
        add_solution(Tally),
        fail
    ;   total(Tally, Result)
    ).

collection(bag(_), Bag, Bag).
collection(set(_), Bag, Set) :-
    sort(Bag, Set).

% A tally is Operation-State, or columns(Name, Tallies). Each state outlasts backtracking.
tally(Template, Tally) :-
    (   compound(Template),
        \+ operand(Template, _)
    ->  Template =.. [Name|Operations],
        Tally = columns(Name, Tallies),
        column_tallies(Operations, Tallies)
    ;   column_tallies([Template], [Tally])
    ).

column_tallies([], []).
column_tallies([Operation|Operations], [Operation-State|Tallies]) :-
    (   nonvar(Operation),
        operand(Operation, _)
    ->  (   ( Operation = count ; Operation = sum(_) )
        ->  '$new_state'(0, State)
        ;   '$new_state'([], State)
        ),
        column_tallies(Operations, Tallies)
    ;   bad_template(Operation)
    ).

add_solution(Operation-State) :-
    add_operand(Operation, State).
add_solution(columns(_, Tallies)) :-
    add_to_columns(Tallies).

add_to_columns([]).
add_to_columns([Operation-State|Tallies]) :-
    add_operand(Operation, State),
    add_to_columns(Tallies).

add_operand(count, State) :-
    '$increment_state'(State, _).
add_operand(sum(Expression), State) :-
    '$get_state'(State, Before),
    After is Before + Expression,
    '$set_state'(State, After).
add_operand(max(Expression), State) :-
    add_extreme(max(Expression), State).
add_operand(min(Expression), State) :-
    add_extreme(min(Expression), State).
add_operand(max(Expression, Witness), State) :-
    Value is Expression,
    '$get_state'(State, Before),
    ( Before = max(Best, _), \+ Value > Best -> true ; '$set_state'(State, max(Value, Witness)) ).
add_operand(min(Expression, Witness), State) :-
    Value is Expression,
    '$get_state'(State, Before),
    ( Before = min(Best, _), \+ Value < Best -> true ; '$set_state'(State, min(Value, Witness)) ).
add_operand(bag(Term), State) :-
    '$push_state'(State, Term).
add_operand(set(Term), State) :-
    '$push_state'(State, Term).

add_extreme(max(Expression), State) :-
    '$get_state'(State, Before),
    ( Before == [] -> After is Expression ; After is max(Before, Expression) ),
    ( After == Before -> true ; '$set_state'(State, After) ).
add_extreme(min(Expression), State) :-
    '$get_state'(State, Before),
    ( Before == [] -> After is Expression ; After is min(Before, Expression) ),
    ( After == Before -> true ; '$set_state'(State, After) ).

total(Operation-State, Result) :-
    '$get_state'(State, Held),
    (   ( Operation = bag(_) ; Operation = set(_) )
    ->  reverse(Held, Solutions),
        collection(Operation, Solutions, Result)
    ;   Held \== [],
        Result = Held
    ).
total(columns(Name, Tallies), Result) :-
    column_totals(Tallies, Results),
    Result =.. [Name|Results].

column_totals([], []).
column_totals([Tally|Tallies], [Result|Results]) :-
    total(Tally, Result),
    column_totals(Tallies, Results).

%!  aggregate_all(+Template, ?Discriminator, :Goal, -Result) is semidet.
%   As aggregate_all/3, over the solutions that differ in Discriminator or Template.
aggregate_all(Template, Discriminator, Goal, Result) :-
    pattern(Template, Pattern),
    '$unquantified'(Goal, user, Plain, [], _),
    findall(Discriminator-Pattern, Plain, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Solutions),
    result(Template, Solutions, Result).

%!  aggregate(+Template, :Goal, -Result) is nondet.
%   Result aggregates the solutions for one binding of Goal's free variables, as in bagof/3.
aggregate(Template, Goal, Result) :-
    pattern(Template, Pattern),
    bagof(Pattern, Goal, Solutions),
    result(Template, Solutions, Result).

%!  aggregate(+Template, ?Discriminator, :Goal, -Result) is nondet.
%   As aggregate/3, over the solutions that differ in Discriminator or Template.
aggregate(Template, Discriminator, Goal, Result) :-
    pattern(Template, Pattern),
    setof(Discriminator-Pattern, Goal, Distinct),
    pairs_values(Distinct, Solutions),
    result(Template, Solutions, Result).

% Pattern is what must be kept of each solution.
pattern(Template, Pattern) :-
    (   nonvar(Template),
        operand(Template, Operand)
    ->  Pattern = Operand
    ;   compound(Template)
    ->  Template =.. [_|Operations],
        operands(Operations, Pattern)
    ;   bad_template(Template)
    ).

operands([], []).
operands([Operation|Operations], [Operand|Operands]) :-
    (   nonvar(Operation),
        operand(Operation, Operand)
    ->  operands(Operations, Operands)
    ;   bad_template(Operation)
    ).

bad_template(Template) :-
    (   var(Template)
    ->  throw(error(instantiation_error, _))
    ;   throw(error(domain_error(aggregate_template, Template), _))
    ).

operand(count, 1).
operand(sum(Expression), Expression).
operand(max(Expression), Expression).
operand(min(Expression), Expression).
operand(max(Expression, Witness), Expression-Witness).
operand(min(Expression, Witness), Expression-Witness).
operand(bag(Term), Term).
operand(set(Term), Term).

result(Template, Solutions, Result) :-
    (   operand(Template, _)
    ->  reduce(Template, Solutions, Result)
    ;   Template =.. [Name|Operations],
        reduce_columns(Operations, Solutions, Results),
        Result =.. [Name|Results]
    ).

reduce_columns([], _, []).
reduce_columns([Operation|Operations], Rows, [Result|Results]) :-
    first_column(Rows, Column, Rest),
    reduce(Operation, Column, Result),
    reduce_columns(Operations, Rest, Results).

first_column([], [], []).
first_column([[First|Others]|Rows], [First|Column], [Others|Rest]) :-
    first_column(Rows, Column, Rest).

reduce(count, Operands, Count) :-
    sum_list(Operands, Count).
reduce(sum(_), Operands, Sum) :-
    sum_list(Operands, Sum).
reduce(max(_), [First|Operands], Max) :-
    Value is First,
    max_list([Value|Operands], Max).
reduce(min(_), [First|Operands], Min) :-
    Value is First,
    min_list([Value|Operands], Min).
reduce(max(_, _), [First-Its|Operands], max(Max, Witness)) :-
    Value is First,
    extreme(Operands, max, Value, Its, Max, Witness).
reduce(min(_, _), [First-Its|Operands], min(Min, Witness)) :-
    Value is First,
    extreme(Operands, min, Value, Its, Min, Witness).
reduce(bag(_), Bag, Bag).
reduce(set(_), Bag, Set) :-
    sort(Bag, Set).

extreme([], _, Best, Witness, Best, Witness).
extreme([Expression-Its|Operands], Kind, Best0, Witness0, Best, Witness) :-
    Value is Expression,
    (   ( Kind == max -> Value > Best0 ; Value < Best0 )
    ->  extreme(Operands, Kind, Value, Its, Best, Witness)
    ;   extreme(Operands, Kind, Best0, Witness0, Best, Witness)
    ).

%!  foreach(:Generator, :Goal) is nondet.
%   Calls the conjunction of Goal's instances for all solutions of Generator. Unlike forall/2, it
%   keeps the bindings of the variables that are only in Goal.
foreach(Generator, Goal) :-
    '$instances'(Generator, Goal, Goals),
    call_all(Goals).

call_all([]).
call_all([Goal|Goals]) :-
    call(Goal),
    call_all(Goals).

%!  free_variables(+Goal, +Template, +Known, -Variables) is det.
%   Variables is Known with, in front, the variables of Goal that Template, `^`, negation and
%   inner aggregates do not bind, last first.
free_variables(Goal, Template, Known, Variables) :-
    (   var(Goal)
    ->  (   free_of_var(Goal, Template-Known)
        ->  Variables = [Goal|Known]
        ;   Variables = Known
        )
    ;   binder(Goal, Bound, Inner)
    ->  free_variables(Inner, Bound-Template, Known, Variables)
    ;   compound(Goal)
    ->  compound_name_arguments(Goal, _, Arguments),
        foldl(free_in(Template), Arguments, Known, Variables)
    ;   Variables = Known
    ).

free_in(Template, Term, Known, Variables) :-
    free_variables(Term, Template, Known, Variables).

binder(\+ _, [], true).
binder(not(_), [], true).
binder(Bound^Goal, Bound, Goal).
binder(bagof(Bound, Goal, Bag), Bound, Goal-Bag).
binder(setof(Bound, Goal, Set), Bound, Goal-Set).
binder(findall(_, _, Bag), [], Bag).
