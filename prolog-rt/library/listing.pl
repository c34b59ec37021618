% Writing clauses with the layout of source code.

:- module(listing, [listing/1, portray_clause/1, portray_clause/2, portray_clause/3]).

:- meta_predicate listing(:).

%!  listing(:What) is det.
%   Writes the clauses of What: a name, an indicator, a head or a list of these.
listing(What) :-
    current_output(Out),
    list(What, user, Out).

list(What, _, _) :-
    var(What),
    !,
    throw(error(instantiation_error, context(listing/1, _))).
list([], _, _) :-
    !.
list([What|Rest], Module, Out) :-
    !,
    list(What, Module, Out),
    list(Rest, Module, Out).
list(Module:What, _, Out) :-
    !,
    list(What, Module, Out).
list((Module:Name)/Arity, _, Out) :-
    !,
    list(Name/Arity, Module, Out).
list(What, Module, Out) :-
    findall(Head, listed_head(What, Module, Head), Heads),
    (   Heads == []
    ->  throw(error(existence_error(procedure, What), context(listing/1, _)))
    ;   sort(Heads, Sorted),
        forall(member(Head, Sorted), list_predicate(Module, Head, Out))
    ).

listed_head(Name/Arity, Module, Head) :-
    !,
    current_predicate(Name, Module:Head),
    functor(Head, _, Arity).
listed_head(Name//Written, Module, Head) :-
    !,
    Arity is Written + 2,
    listed_head(Name/Arity, Module, Head).
listed_head(Name, Module, Head) :-
    atom(Name),
    !,
    listed_head(Name/_, Module, Head).
listed_head(Head, Module, Head) :-
    functor(Head, Name, Arity),
    listed_head(Name/Arity, Module, _).

list_predicate(Module, Pattern, Out) :-
    functor(Pattern, Name, Arity),
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, tabled)
    ->  (   predicate_property(Module:Head, tabled(incremental))
        ->  Options = '(incremental,variant)'
        ;   Options = variant
        ),
        format(Out, ':- table ~q as ~w.~n~n', [Name/Arity, Options])
    ;   true
    ),
    (   predicate_property(Module:Head, dynamic)
    ->  write(Out, ':- dynamic '),
        write_term(Out, Name/Arity, [quoted(true), fullstop(true), nl(true)]),
        nl(Out)
    ;   true
    ),
    forall(written(Module:Head, Pattern, Clause), portray_clause(Out, Clause)),
    nl(Out).

written(Module:Head, Pattern, Clause) :-
    (   predicate_property(Module:Head, ssu)
    ->  clause(Module:Head, _, Reference),
        '$rule'(Reference, _, Clause)
    ;   clause(Module:Head, Body),
        Clause = (Head :- Body)
    ),
    \+ Head \= Pattern.

%!  portray_clause(+Clause) is det.
%   Writes Clause as source code, with letters for its variables and a full stop.
portray_clause(Clause) :-
    current_output(Out),
    portray_clause(Out, Clause).

%!  portray_clause(+Stream, +Clause) is det.
%   As portray_clause/1, on Stream.
portray_clause(Out, Clause) :-
    \+ \+ ( copy_term_nat(Clause, Copy),
            numbervars(Copy, 0, _, [singletons(true)]),
            (   cyclic_term(Copy)
            ->  term(Copy, 1200, stop, Out)
            ;   sentence(Copy, Out)
            )
          ).

%!  portray_clause(+Stream, +Clause, +Options) is det.
%   As portray_clause/2, with the option `variable_names(Bindings)`.
portray_clause(Out, Clause, Options) :-
    option(variable_names(Bindings), Options, []),
    \+ \+ ( copy_term_nat(Clause-Bindings, Copy-Named),
            maplist(name_variable, Named),
            portray_clause(Out, Copy)
          ).

name_variable(Name = Variable) :-
    ignore(Variable = '$VAR'(Name)).

% The End argument below is `stop` if the full stop comes next, and `more` otherwise.

sentence((Head :- true), Out) :-
    !,
    term(Head, 1200, stop, Out).
sentence((:- Directive), Out) :-
    !,
    write(Out, ':- '),
    goals(Directive, 3, stop, Out).
sentence((?- Query), Out) :-
    !,
    write(Out, '?- '),
    goals(Query, 3, stop, Out).
sentence(Rule, Out) :-
    rule(Rule, Head, Neck, Body),
    !,
    term(Head, 1199, more, Out),
    write(Out, Neck),
    new_line(4, Out),
    goals(Body, 4, stop, Out).
sentence(Goals, Out) :-
    is_control(Goals),
    !,
    goals(Goals, 0, stop, Out).
sentence(Fact, Out) :-
    term(Fact, 1200, stop, Out).

rule((Head :- Body), Head, ' :-', Body).
rule((Head --> Body), Head, ' -->', Body).
rule('=>'(Head, Body), Head, ' =>', Body).

is_control((_, _)).
is_control(Goal) :-
    is_branching(Goal).

is_branching((_ ; _)).
is_branching((_ -> _)).
is_branching((_ *-> _)).

% A conjunction, one goal to a line.
goals((First, Rest), Column, End, Out) :-
    !,
    goals(First, Column, more, Out),
    write(Out, ','),
    new_line(Column, Out),
    goals(Rest, Column, End, Out).
goals(Goal, Column, End, Out) :-
    goal(Goal, Column, End, Out).

goal(Goal, Column, End, Out) :-
    is_too_deep(Column),
    !,
    term(Goal, 999, End, Out).
goal((First, Rest), Column, End, Out) :-
    !,
    bracketed('( ', (First, Rest), ')', Column, End, Out).
goal({Goals}, Column, End, Out) :-
    !,
    bracketed('{ ', Goals, '}', Column, End, Out).
goal(\+ Goal, Column, End, Out) :-
    !,
    write(Out, '\\+ '),
    Inner is Column + 3,
    goal(Goal, Inner, End, Out).
goal(Goal, Column, End, Out) :-
    is_branching(Goal),
    !,
    write(Out, '(   '),
    branches(Goal, Column, Out),
    new_line(Column, Out),
    closer(')', End, Out).
goal(Goal, Column, End, Out) :-
    has_control_argument(Goal),
    !,
    spread(Goal, goal, Column, End, Out).
goal(Goal, Column, End, Out) :-
    data(Goal, Column, End, Out).

bracketed(Opener, Goals, Closer, Column, End, Out) :-
    write(Out, Opener),
    Inner is Column + 2,
    goals(Goals, Inner, more, Out),
    new_line(Column, Out),
    closer(Closer, End, Out).

branches((Branch ; Others), Column, Out) :-
    !,
    branch(Branch, Column, Out),
    new_line(Column, Out),
    write(Out, ';   '),
    branches(Others, Column, Out).
branches(Branch, Column, Out) :-
    branch(Branch, Column, Out).

branch(Branch, Column, Out) :-
    Inner is Column + 4,
    (   conditional(Branch, Condition, Arrow, Then)
    ->  goals(Condition, Inner, more, Out),
        new_line(Column, Out),
        write(Out, Arrow),
        goals(Then, Inner, more, Out)
    ;   goals(Branch, Inner, more, Out)
    ).

conditional((Condition -> Then), Condition, '->  ', Then).
conditional((Condition *-> Then), Condition, '*-> ', Then).

has_control_argument(Goal) :-
    is_prefix_notation(Goal),
    arg(Index, Goal, Argument),
    is_control(Argument),
    is_goal_argument(Goal, Index),
    !.

is_goal_argument(Goal, _) :-
    functor(Goal, Name, _),
    memberchk(Name, [call, once, ignore, not, forall, findall, catch, call_cleanup, setup_call_cleanup]).
is_goal_argument(Goal, Index) :-
    predicate_property(user:Goal, meta_predicate(Declaration)),
    arg(Index, Declaration, 0).

% A term on one line if it fits, or else with one argument or item to a line.
data(Term, Column, End, Out) :-
    (   is_too_deep(Column)
    ;   \+ compound(Term)
    ;   is_dict(Term)
    ;   Room is 79 - Column,
        options(999, more, Options),
        write_length(Term, _, [max_length(Room)|Options])
    ),
    !,
    term(Term, 999, End, Out).
data(List, Column, End, Out) :-
    is_list(List),
    !,
    write(Out, '[ '),
    Inner is Column + 2,
    lines(List, data, Inner, Out),
    new_line(Column, Out),
    closer(']', End, Out).
data(Term, Column, End, Out) :-
    is_prefix_notation(Term),
    !,
    spread(Term, data, Column, End, Out).
data(Term, _, End, Out) :-
    term(Term, 999, End, Out).

is_too_deep(Column) :-
    Column > 200.

is_prefix_notation(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    Arity > 0,
    \+ memberchk(Term, [[_|_], {_}, '$VAR'(_)]),
    \+ ( Arity =< 2, current_op(_, _, Name) ).

spread(Term, Layout, Column, End, Out) :-
    Term =.. [Name|Arguments],
    writeq(Out, Name),
    write(Out, '('),
    write_length(Name, Width, [quoted(true)]),
    Inner is Column + Width + 1,
    lines(Arguments, Layout, Inner, Out),
    closer(')', End, Out).

% Layout is `goal` or `data`.
lines([Term|Terms], Layout, Column, Out) :-
    call(Layout, Term, Column, more, Out),
    (   Terms == []
    ->  true
    ;   write(Out, ','),
        new_line(Column, Out),
        lines(Terms, Layout, Column, Out)
    ).

term(Term, Priority, End, Out) :-
    options(Priority, End, Options),
    write_term(Out, Term, Options).

options(Priority, End, [portray(true), quoted(true), spacing(next_argument), priority(Priority)|Ending]) :-
    ending(End, Ending).

ending(more, []).
ending(stop, [fullstop(true), nl(true)]).

closer(Closer, End, Out) :-
    write(Out, Closer),
    (   End == stop
    ->  write(Out, '.\n')
    ;   true
    ).

new_line(Column, Out) :-
    nl(Out),
    tab(Out, Column).
