% Named access to the arguments of a term.

:- module(record, [(record)/1, op(1150, fx, record)]).

:- multifile system:term_expansion/2.

%!  record(+Declarations) is det.
%   The directive `:- record point(x:integer=0, y)` defines `default_point/1`, `is_point/1`,
%   `make_point/2,3`, `point_data/3`, `set_point_field/3` and `set_point_fields/3,4`, and for each
%   field `point_x/2`, `set_x_of_point/2,3` and `nb_set_x_of_point/2`.
record(Declarations) :-
    throw(error(context_error(nodirective, record(Declarations)), _)).

records(Declarations) -->
    { must_be(compound, Declarations) },
    (   { Declarations = (First, Rest) }
    ->  records(First),
        records(Rest)
    ;   { Declarations =.. [Name|Written], maplist(field, Written, Fields) },
        whole_record(Name, Fields),
        for_each_field(reader, Name, Fields),
        for_each_field(data, Name, Fields),
        for_each_field(setters, Name, Fields),
        for_each_field(named_setter, Name, Fields)
    ).

field(Written, field(Name, Type, Default)) :-
    ( nonvar(Written), Written = (Typed = Default) -> true ; Typed = Written ),
    ( nonvar(Typed), Typed = Name:Type -> true ; Name = Typed, Type = any ),
    must_be(atom, Name).

whole_record(Name, Fields) -->
    {   maplist(arg(3), Fields, Defaults),
        Default =.. [Name|Defaults],
        same_length(Fields, Values),
        General =.. [Name|Values],
        foldl(type_test, Fields, Values, Tests, true),
        maplist(atom_concat, [default_, is_, make_], [Name, Name, Name], [New, Is, Make]),
        atomic_list_concat([set_, Name, '_field'], SetOne),
        atom_concat(SetOne, s, SetAll)
    },
    defines([New, Default], true),
    defines([Is, Term], (nonvar(Term), Term = General, Tests)),
    defines([Make, List, Record], call(Make, List, Record, [])),
    defines([Make, List, Record, Rest], call(SetAll, List, Default, Record, Rest)),
    defines([SetAll, List, Old, Record], call(SetAll, List, Old, Record, [])),
    defines([SetAll, [], Record, Record, []], true),
    defines([SetAll, [Field|List], Old, Record, Left],
            (   (   call(SetOne, Field, Old, Next)
                ->  Left = Rest
                ;   Next = Old,
                    Left = [Field|Rest]
                ),
                call(SetAll, List, Next, Record, Rest)
            )).

type_test(field(_, Type, Default), Value, (Test, Tests), Tests) :-
    ( record_test(Type, Value, Fits) -> true ; Fits = is_of_type(Type, Value) ),
    ( var(Default) -> Test = ( var(Value) -> true ; Fits ) ; Test = Fits ).

type_check(Type, Value, Check) :-
    (   Type == any
    ->  Check = true
    ;   record_test(Type, Value, Test)
    ->  prolog_load_context(module, Module),
        Check = ( Test -> true ; type_error(record(Module:Type), Value) )
    ;   Check = must_be(Type, Value)
    ).

% An earlier record is a type too.
record_test(Type, Value, Test) :-
    atom(Type),
    prolog_load_context(module, Module),
    atom_concat(default_, Type, New),
    current_predicate(Module:New/1),
    atom_concat(is_, Type, Is),
    Test =.. [Is, Value].

% Old has Value in the field, and New is Old with Given there.
for_each_field(Clauses, Name, Fields, List, Tail) :-
    findall(Clause,
            (   nth1(Index, Fields, field(Field, Type, _), Others),
                same_length(Others, Kept),
                nth1(Index, OldValues, Value, Kept),
                nth1(Index, NewValues, Given, Kept),
                Old =.. [Name|OldValues],
                New =.. [Name|NewValues],
                type_check(Type, Given, Check),
                call(Clauses, Name, Field, Old-Value, update(Index, Given, Check, New), Some, []),
                member(Clause, Some)
            ),
            List, Tail).

reader(Name, Field, Old-Value, _) -->
    { atomic_list_concat([Name, '_', Field], Get) },
    defines([Get, Old, Value], true).

data(Name, Field, Old-Value, _) -->
    { atom_concat(Name, '_data', Data) },
    defines([Data, Field, Old, Value], true).

setters(Name, Field, Old-_, update(Index, Given, Check, New)) -->
    { atomic_list_concat([set_, Field, '_of_', Name], Set), atom_concat(nb_, Set, Keep) },
    defines([Set, Given, Old, New], Check),
    defines([Set, Given, Record], (Check, setarg(Index, Record, Given))),
    defines([Keep, Given, Record], (Check, nb_setarg(Index, Record, Given))).

named_setter(Name, Field, Old-_, update(_, Given, Check, New)) -->
    { atomic_list_concat([set_, Name, '_field'], Set), Setting =.. [Field, Given] },
    defines([Set, Setting, Old, New], Check).

defines(Parts, Body) -->
    { Head =.. Parts, copy_term((Head :- Body), Clause) },
    [Clause].

system:term_expansion((:- record(Declarations)), Clauses) :-
    phrase(records(Declarations), Clauses).
