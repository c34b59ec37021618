% Running the hooks of attributed variables, freeze/2, and attributes as goals.

:- module('$attvars', ['$wakeup'/1, freeze/2, frozen/2, copy_term/3, call_residue_vars/2]).

:- meta_predicate freeze(?, 0), call_residue_vars(0, -).

% The machine calls this with the bindings since the last interrupt, newest first.
'$wakeup'([]).
'$wakeup'('$wake'(Attributes, Value, Earlier)) :-
    '$wakeup'(Earlier),
    run_hooks(Attributes, Value).

run_hooks([], _).
run_hooks(att(Module, Attribute, More), Value) :-
    (   More == []
    ->  run_hook(Module, Attribute, Value)
    ;   run_hook(Module, Attribute, Value),
        run_hooks(More, Value)
    ).

run_hook(Module, Attribute, Value) :-
    (   Module \== freeze
    ->  call(Module:attr_unify_hook, Attribute, Value)
    ;   nonvar(Value)
    ->  thaw(Attribute)
    ;   get_attr(Value, freeze, Earlier)
    ->  put_attr(Value, freeze, '$and'(Earlier, Attribute))
    ;   put_attr(Value, freeze, Attribute)
    ).

% With the flag `occurs_check` set to `error`, the machine wakes this in place of making a cycle.
attr_unify_hook(Variable, Term) :-
    throw(error(occurs_check(Variable, Term), _)).

thaw('$and'(First, Second)) :-
    thaw(First),
    thaw(Second).
thaw(Module:Goal) :-
    call(Module:Goal).

%!  freeze(?Variable, :Goal) is nondet.
%   Calls Goal once Variable is bound.
freeze(Variable, Goal) :-
    (   nonvar(Variable)
    ->  call(Goal)
    ;   strip_module(Goal, Module, Plain),
        (   get_attr(Variable, freeze, Earlier)
        ->  put_attr(Variable, freeze, '$and'(Earlier, Module:Plain))
        ;   put_attr(Variable, freeze, Module:Plain)
        )
    ).

%!  frozen(@Term, -Goal) is det.
%   Goal is the conjunction of the goals that wait on the variables of Term, or `true`.
frozen(Term, Goal) :-
    term_attvars(Term, Attributed),
    (   Attributed == []
    ->  Goal = true
    ;   term_variables(Term, Visible),
        attribute_variables(Attributed, Hidden),
        copy_term(Visible-Hidden, Copy, Goals),
        rebind(Copy, Visible-Hidden),
        list_to_set(Goals, Distinct),
        conjunction(Distinct, Goal)
    ).

attribute_variables([], []).
attribute_variables([Variable|Variables], [Variable-Inside|More]) :-
    get_attrs(Variable, Attributes),
    term_variables(Attributes, Inside),
    attribute_variables(Variables, More).

% A module may bind variables of its own while it reports goals, so only those still free match.
rebind(Copy, Original) :-
    (   var(Copy)
    ->  Copy = Original
    ;   compound(Original)
    ->  arg(1, Copy, CopyLeft),
        arg(1, Original, Left),
        rebind(CopyLeft, Left),
        arg(2, Copy, CopyRight),
        arg(2, Original, Right),
        rebind(CopyRight, Right)
    ;   true
    ).

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

%!  copy_term(@Term, -Copy, -Goals) is det.
%   Copy is Term with fresh plain variables, and Goals would put their attributes back. A module
%   describes its attribute by defining attribute_goals//1.
copy_term(Term, Copy, Goals) :-
    term_attvars(Term, Attributed),
    (   Attributed == []
    ->  copy_term(Term, Copy),
        Goals = []
    ;   sort(Attributed, OldestFirst),
        findall(Plain, plain_copy(OldestFirst, Term, Plain), [Copy-Goals])
    ).

plain_copy(Attributed, Term, Plain) :-
    variables_goals(Attributed, Goals, []),
    !,
    copy_term_nat(Term-Goals, Plain).

variables_goals([], Goals, Goals).
variables_goals([Variable|Variables], Goals, Rest) :-
    (   get_attrs(Variable, Attributes)
    ->  attributes_goals(Attributes, Variable, Goals, Later)
    ;   Goals = Later
    ),
    variables_goals(Variables, Later, Rest).

attributes_goals([], _, Goals, Goals).
attributes_goals(att(Module, Value, More), Variable, Goals, Rest) :-
    (   nonvar(Variable)
    ->  Goals = Later
    ;   Module == freeze
    ->  frozen_goals(Value, Variable, Goals, Later)
    ;   % This loads the rest of a library of which a translated program has only a part.
        predicate_property(Module:attribute_goals(_, _, _), defined),
        call(Module:attribute_goals, Variable, Goals, Later)
    ->  true
    ;   Goals = [put_attr(Variable, Module, Value)|Later]
    ),
    attributes_goals(More, Variable, Later, Rest).

frozen_goals('$and'(First, Second), Variable, Goals, Rest) :-
    frozen_goals(First, Variable, Goals, Later),
    frozen_goals(Second, Variable, Later, Rest).
frozen_goals(Module:Goal, Variable, [freeze(Variable, Module:Goal)|Rest], Rest).

%!  call_residue_vars(:Goal, -Variables) is nondet.
%   Variables are those that Goal has given attributes, or changed them on, and that still have some.
call_residue_vars(Goal, Variables) :-
    (   nb_current('$residue', Outer)
    ->  true
    ;   Outer = []
    ),
    term_attvars(Goal, Before),
    % put_attr/3 and its kin add to the list unless it is empty.
    b_setval('$residue', [start]),
    call(Goal),
    b_getval('$residue', Changed),
    (   Outer == []
    ->  b_setval('$residue', [])
    ;   append(Changed, Outer, Both),
        b_setval('$residue', Both)
    ),
    term_attvars(Goal, After),
    '$only_in'(After, Before, Copied),
    append(Changed, Copied, Candidates),
    include(attvar, Candidates, Residue),
    sort(Residue, Variables).
