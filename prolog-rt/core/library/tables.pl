% Looking into complete tables and forgetting them, by the names that XSB has for that.

:- module(tables,
          [ get_call/3, get_calls/3, get_returns/2, get_returns_and_tvs/3, get_returns_and_dls/3,
            get_residual/2, get_returns_for_call/2, abolish_table_pred/1, abolish_table_call/1,
            abolish_table_call/2, abolish_table_subgoals/2, tfindall/3, 't not'/1, op(900, fy, tnot)
          ]).

:- use_module(library(wfs), []).

:- meta_predicate
    get_call(:, -, -), get_calls(:, -, -), get_returns_and_dls(+, ?, :), get_residual(:, -),
    get_returns_for_call(:, ?), abolish_table_pred(:), abolish_table_call(:), abolish_table_call(:, +),
    abolish_table_subgoals(:, +), tfindall(?, 0, -), 't not'(0).

%!  get_call(:Call, -Table, -Return) is semidet.
%   Table is the complete one for a variant of Call. The arguments of Return are the variables of Call.
get_call(Module:Call, '$table'(Module:Own), Return) :-
    once(( table_call(Module:Call, Own), Own =@= Call )),
    return_of(Call, Return).

%!  get_calls(:Call, -Table, -Return) is nondet.
%   As get_call/3, for each complete table whose call unifies with Call.
get_calls(Module:Call, '$table'(Module:Own), Return) :-
    table_call(Module:Call, Own),
    copy_term(Own, Copy),
    return_of(Copy, Return),
    Call = Copy.

% An outdated table is evaluated again when it is read.
table_call(Goal, Call) :-
    '$table_calls'(Goal, Current),
    '$outdated_table_calls'(Goal, Outdated),
    append(Current, Outdated, Calls),
    member(Call, Calls).

return_of(Call, Return) :-
    term_variables(Call, Variables),
    Return =.. [ret|Variables].

%!  get_returns(+Table, ?Return) is nondet.
%   Return has the values of an answer in Table.
get_returns(Table, Return) :-
    get_returns_and_tvs(Table, Return, _).

%!  get_returns_and_tvs(+Table, ?Return, -Truth) is nondet.
%   As get_returns/2. Truth is `t` for a true answer, and `u` for an undefined one.
get_returns_and_tvs(Table, Return, Truth) :-
    answer_in(Table, Return, _, Literals),
    ( Literals == [] -> Truth = t ; Truth = u ).

% Reading an undefined answer must not make the caller's own answer undefined.
answer_in(Table, Return, Answer, Literals) :-
    ( subsumes_term('$table'(_:_), Table) -> true ; type_error(table, Table) ),
    copy_term(Table, '$table'(Module:Answer)),
    return_of(Answer, Own),
    '$swap_delays'(Outer, []),
    call(Module:Answer),
    '$swap_delays'(Literals, Outer),
    Return = Own.

%!  get_returns_and_dls(+Table, ?Return, :Ways) is nondet.
%   As get_returns/2. Ways has a list of undefined goals for each way to the answer, and none if that is true.
get_returns_and_dls(Table, Return, _:[]) :-
    answer_in(Table, Return, _, Literals),
    Literals == [].
get_returns_and_dls('$table'(Own:Call), Return, Module:Ways) :-
    '$table_conditions'(Own:Call, Rows),
    wfs:grouped(Rows, Own, Definitions),
    member((Own:Answer)-Conditions, Definitions),
    maplist(maplist(wfs:shown_literal(Module)), Conditions, Repeated),
    list_to_set(Repeated, Found),
    copy_term(Call, General),
    return_of(General, Values),
    General = Answer,
    Return-Ways = Values-Found.

%!  get_residual(:Call, -Goals) is nondet.
%   Call is an answer in a complete table, which holds if the undefined Goals do.
get_residual(Module:Call, Goals) :-
    get_calls(Module:Call, Table, Return),
    get_returns_and_dls(Table, Return, Module:Ways),
    ( Ways == [] -> Goals = [] ; member(Goals, Ways) ).

%!  get_returns_for_call(:Call, ?Answer) is nondet.
%   Answer is one in the complete table for a variant of Call.
get_returns_for_call(Call, Answer) :-
    get_call(Call, Table, _),
    answer_in(Table, _, Found, _),
    Answer = Found.

%!  abolish_table_pred(:Predicate) is det.
%   Forgets the tables of a Predicate, which is given by its indicator or by any goal.
abolish_table_pred(Module:Predicate) :-
    must_be(callable, Predicate),
    ( Predicate = Name/Arity -> true ; functor(Predicate, Name, Arity) ),
    functor(Head, Name, Arity),
    abolish_table_subgoals(Module:Head).

%!  abolish_table_call(:Goal) is det.
%!  abolish_table_call(:Goal, +Options) is det.
%!  abolish_table_subgoals(:Goal, +Options) is det.
%   As abolish_table_subgoals/1. The options change nothing.
abolish_table_call(Goal) :-
    abolish_table_subgoals(Goal).

abolish_table_call(Goal, Options) :-
    abolish_table_subgoals(Goal, Options).

abolish_table_subgoals(Goal, Options) :-
    must_be(list, Options),
    abolish_table_subgoals(Goal).

%!  tfindall(+Template, :Goal, -Answers) is det.
%   As findall/3.
tfindall(Template, Goal, Answers) :-
    findall(Template, Goal, Answers).

%!  't not'(:Goal) is semidet.
%   As tnot/1.
't not'(Goal) :-
    tnot(Goal).
