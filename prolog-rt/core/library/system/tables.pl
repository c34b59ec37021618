% Finding and forgetting the tables of some predicates, and tabled goals in place of any others.

:- module('$tables',
          [ abolish_module_tables/1, abolish_private_tables/0, abolish_nonincremental_tables/0,
            not_exists/1, tabled_call/1, abolish_nonincremental_tables/1, current_table/2
          ]).

:- meta_predicate not_exists(0), tabled_call(0), current_table(:, -).

%!  abolish_module_tables(+Module) is det.
%   Forgets the tables of the predicates that Module defines.
abolish_module_tables(Module) :-
    must_be(atom, Module),
    forall(tabled(Module:Head), abolish_table_subgoals(Module:Head)).

%!  abolish_private_tables is det.
%   Forgets every table, since none is shared with another thread.
abolish_private_tables :-
    abolish_all_tables.

%!  abolish_nonincremental_tables is det.
%!  abolish_nonincremental_tables(+Options) is det.
%   Forgets the tables that do not follow changing facts. One that is being filled is not kept.
abolish_nonincremental_tables(Options) :-
    must_be(list, Options),
    abolish_nonincremental_tables.

abolish_nonincremental_tables :-
    forall(( current_module(Module),
             tabled(Module:Head),
             \+ predicate_property(Module:Head, tabled(incremental))
           ),
           abolish_table_subgoals(Module:Head)).

tabled(Module:Head) :-
    predicate_property(Module:Head, tabled),
    \+ predicate_property(Module:Head, imported_from(_)).

%!  current_table(:Call, -Table) is nondet.
%   There is a complete table for a variant of Call, or for any call of its module if that is unbound.
%   Table is `'$table'(Call)`.
current_table(Module:Call, '$table'(Module:Call)) :-
    (   var(Call)
    ->  tabled(Module:Head),
        '$table_calls'(Module:Head, Calls),
        member(Call, Calls)
    ;   '$table_calls'(Module:Call, Calls),
        once(( member(Other, Calls), Other =@= Call ))
    ).

%!  tabled_call(:Goal) is nondet.
%   Calls Goal through a table.
:- table tabled_call/1.
tabled_call(Goal) :-
    call(Goal).

%!  not_exists(:Goal) is semidet.
%   As tnot/1, for a Goal that need not be tabled.
not_exists(Goal) :-
    tnot(tabled_call(Goal)).
