% Writing clauses with the layout of source code.

:- module(listing,
          [listing/0, listing/1, listing/2, portray_clause/1, portray_clause/2, portray_clause/3]).

:- meta_predicate listing(:), listing(:, +).
:- module_transparent listing/0.

%!  listing is det.
%   Writes the clauses of the calling module.
listing :-
    context_module(Module),
    list_module(Module).

list_module(Module) :-
    findall(Name/Arity,
            ( current_predicate(Name, Module:Head),
              \+ sub_atom(Name, 0, _, _, $),
              \+ predicate_property(Module:Head, imported_from(_)),
              \+ predicate_property(Module:Head, built_in),
              functor(Head, _, Arity)
            ),
            Indicators),
    listing(Module:Indicators).

%!  listing(:What) is det.
%!  listing(:What, +Options) is det.
%   Writes the clauses of What: a name, an indicator, a head or a list of these. Their variables are named
%   as in their source files, if those can be read, unless Options has `variable_names(generated)`.
listing(What) :-
    listing(What, []).

listing(What, Options) :-
    option(variable_names(Naming), Options, source),
    must_be(oneof([source, generated]), Naming),
    list(What, user, Naming).

list(What, _, _) :-
    var(What),
    !,
    throw(error(instantiation_error, context(listing/1, _))).
list([], _, _) :-
    !.
list([What|Rest], Module, Naming) :-
    !,
    list(What, Module, Naming),
    list(Rest, Module, Naming).
list(Module:What, _, Naming) :-
    !,
    list(What, Module, Naming).
list((Module:Name)/Arity, _, Naming) :-
    !,
    list(Name/Arity, Module, Naming).
list(What, Module, Naming) :-
    findall(Head, listed_head(What, Module, Head), Heads),
    (   Heads == []
    ->  throw(error(existence_error(procedure, What), context(listing/1, _)))
    ;   sort(Heads, Sorted),
        forall(member(Head, Sorted), list_predicate(Module, Head, Naming))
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

list_predicate(Module, Pattern, Naming) :-
    current_output(Out),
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
        ( Module == user -> Indicator = Name/Arity ; Indicator = Module:Name/Arity ),
        write_term(Out, Indicator, [quoted(true), fullstop(true), nl(true)]),
        nl(Out)
    ;   true
    ),
    forall(written(Module:Head, Pattern, Clause, Reference),
           ( ( Naming == source, source_names(Reference, Module, Clause, Names) -> true ; Names = [] ),
             with_module(Module, Clause, Shown),
             portray_clause(Out, Shown, [variable_names(Names)])
           )),
    nl(Out).

written(Module:Head, Pattern, Clause, Reference) :-
    clause(Module:Head, Body, Reference),
    ( predicate_property(Module:Head, ssu) -> '$rule'(Reference, _, Clause) ; Clause = (Head :- Body) ),
    \+ Head \= Pattern.

% The clauses of a dynamic predicate can be loaded into any module again.
with_module(Module, Clause, Shown) :-
    (   Module \== user,
        Clause = (Head :- true),
        predicate_property(Module:Head, dynamic)
    ->  Shown = Module:Head
    ;   Shown = Clause
    ).

% The names of the variables of a clause, if its line in its file still starts the same clause.
source_names(Reference, Module, Clause, Names) :-
    \+ ground(Clause),
    clause_property(Reference, file(File)),
    clause_property(Reference, line_count(Line)),
    catch(setup_call_cleanup(open(File, read, In), read_at_line(In, Line, Module, Clause, Names), close(In)),
          error(_, _),
          fail).

read_at_line(In, Line, Module, Clause, Names) :-
    forall(between(2, Line, _), skip(In, 0'\n)),
    read_term(In, Term, [module(Module), variable_names(Names)]),
    ( Term = (_ --> _) -> dcg_translate_rule(Term, Read) ; rule(Term, _, _, _) -> Read = Term ; Read = (Term :- true) ),
    Read =@= Clause,
    Read = Clause.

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
