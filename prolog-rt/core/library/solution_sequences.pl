% Limiting, ordering and grouping the solutions of a goal.

:- module(solution_sequences,
          [ call_nth/2, distinct/1, distinct/2, findnsols/4, findnsols/5, group_by/4, limit/2,
            offset/2, order_by/2, reduced/1, reduced/3
          ]).

:- meta_predicate
    call_nth(0, ?), distinct(0), distinct(?, 0), findnsols(+, ?, 0, -),
    findnsols(+, ?, 0, -, ?), group_by(?, ?, 0, -), limit(+, 0), offset(+, 0), order_by(+, 0),
    reduced(0), reduced(?, 0, +).

%!  limit(+Count, :Goal) is nondet.
%   The first Count solutions of Goal. Count may be `infinite`.
limit(Count, Goal) :-
    (   Count == infinite
    ->  call(Goal)
    ;   Count > 0,
        counted(Goal, Nth),
        (   Nth >= Count
        ->  !
        ;   true
        )
    ).

%!  offset(+Count, :Goal) is nondet.
%   The solutions of Goal after the first Count.
offset(Count, Goal) :-
    (   Count >= 0
    ->  counted(Goal, Nth),
        Nth > Count
    ;   throw(error(domain_error(not_less_than_zero, Count), _))
    ).

%!  call_nth(:Goal, ?Nth) is nondet.
%   Goal has succeeded for the Nth time.
call_nth(Goal, Nth) :-
    (   var(Nth)
    ->  counted(Goal, Nth)
    ;   '$must_be_integer'(Nth),
        Nth > 0
    ->  counted(Goal, Nth),
        !
    ;   throw(error(domain_error(not_less_than_one, Nth), _))
    ).

counted(Goal, Nth) :-
    '$new_state'(0, State),
    call(Goal),
    '$increment_state'(State, Nth).

%!  findnsols(+Count, @Template, :Goal, -List) is nondet.
%   As findall/3, giving Count solutions at a time. Count may be count(N), and nb_setarg/3 can
%   then change it between answers.
findnsols(Count, Template, Goal, List) :-
    findnsols(Count, Template, Goal, List, []).

%!  findnsols(+Count, @Template, :Goal, -List, ?Tail) is nondet.
%   As findnsols/4, with List ending in Tail.
findnsols(Count, Template, Goal, List, Tail) :-
    (   chunk_size(Count, 0)
    ->  List = Tail
    ;   copy_term(Template-Goal, Answer-Copy),
        chunk(Count, Answer, Copy, Reversed),
        reverse(Reversed, Answers),
        append(Answers, Tail, List)
    ).

chunk_size(Count, Size) :-
    (   nonvar(Count),
        Count = count(Given)
    ->  true
    ;   Given = Count
    ),
    '$must_be_integer'(Given),
    (   Given >= 0
    ->  Size = Given
    ;   throw(error(domain_error(not_less_than_zero, Given), _))
    ).

chunk(Count, Answer, Goal, Reversed) :-
    '$new_state'([], Answers),
    '$new_state'(0, Gathered),
    (   call_cleanup(Goal, Last = true),
        '$push_state'(Answers, Answer),
        '$increment_state'(Gathered, Length),
        chunk_size(Count, Size),
        Length >= Size,
        '$get_state'(Answers, Full),
        '$set_state'(Answers, []),
        '$set_state'(Gathered, 0),
        (   Last == true
        ->  !
        ;   true
        ),
        Reversed = Full
    ;   '$get_state'(Answers, Reversed)
    ).

%!  distinct(:Goal) is nondet.
%   The solutions of Goal that are not variants of an earlier one.
distinct(Goal) :-
    distinct(Goal, Goal).

%!  distinct(?Witness, :Goal) is nondet.
%   The solutions of Goal in which Witness is not a variant of an earlier one.
distinct(Witness, Goal) :-
    term_variables(Witness, Variables),
    empty_nb_set(Seen),
    call(Goal),
    add_nb_set(Variables, Seen, true).

%!  reduced(:Goal) is nondet.
%   As distinct/1 in bounded memory, so that some repetitions may pass.
reduced(Goal) :-
    reduced(Goal, Goal, []).

%!  reduced(?Witness, :Goal, +Options) is nondet.
%   As distinct/2, starting afresh after size_limit(Count) solutions, by default 10,000.
reduced(Witness, Goal, Options) :-
    option(size_limit(Limit), Options, 10000),
    term_variables(Witness, Variables),
    empty_nb_set(Empty),
    '$new_state'([], State),
    '$set_state'(State, Empty),
    call(Goal),
    '$get_state'(State, Seen),
    add_nb_set(Variables, Seen, true),
    size_nb_set(Seen, Size),
    (   Size > Limit
    ->  '$set_state'(State, Empty)
    ;   true
    ).

%!  order_by(+Keys, :Goal) is nondet.
%   The solutions of Goal, sorted by a list of asc(Term) and desc(Term).
order_by(Keys, Goal) :-
    '$must_be_list'(Keys),
    (   Keys == []
    ->  throw(error(domain_error(non_empty_list, Keys), _))
    ;   maplist(direction, Keys, Terms, Orders)
    ),
    term_variables(Goal, Variables),
    append(Terms, [Variables], Columns),
    Row =.. [row|Columns],
    findall(Row, Goal, Rows),
    sort_by_columns(Orders, 1, Rows, Sorted),
    member(Row, Sorted).

direction(Key, Term, Order) :-
    (   var(Key)
    ->  throw(error(instantiation_error, _))
    ;   Key = asc(Term)
    ->  Order = (@=<)
    ;   Key = desc(Term)
    ->  Order = (@>=)
    ;   throw(error(domain_error(order_specifier, Key), _))
    ).

% Sorting is stable, so the least significant column goes first.
sort_by_columns([], _, Rows, Rows).
sort_by_columns([Order|Orders], Column, Rows, Sorted) :-
    Next is Column + 1,
    sort_by_columns(Orders, Next, Rows, ByLater),
    sort(Column, Order, ByLater, Sorted).

%!  group_by(?By, ?Template, :Goal, -Bag) is nondet.
%   As bagof/3, where only the variables of By are free.
group_by(By, Template, Goal, Bag) :-
    '$only_in'(Goal, By, Hidden),
    bagof(Template, Hidden^Goal, Bag).
