% Solutions grouped by the values of free variables.

:- module('$bags',
          [bagof/3, setof/3, (^)/2, '$instances'/3, '$only_in'/3, '$same_key'/4, '$unquantified'/5]).

:- meta_predicate bagof(?, ^, -), setof(?, ^, -), ^(?, 0), '$instances'(0, ?, -).

%!  bagof(?Template, :Goal, -Bag) is nondet.
%   Bag is Template for each solution of Goal, for one binding of Goal's free variables at a time.
%   A variable is free unless it is in Template or in Term of a prefix `Term^`.
bagof(Template, Goal, Bag) :-
    check_result(Bag, bagof/3),
    bag(Template, Goal, Bag).

%!  setof(?Template, :Goal, -Set) is nondet.
%   As bagof/3, sorted and without duplicates.
setof(Template, Goal, Set) :-
    check_result(Set, setof/3),
    bag(Template, Goal, Bag),
    sort(Bag, Sorted),
    Set = Sorted.

%!  ^(?Term, :Goal) is nondet.
%   Calls Goal. As the goal of bagof/3 or setof/3, it says that the variables of Term are not free.
_ ^ Goal :-
    call(Goal).

check_result(Result, Predicate) :-
    '$skip_list'(_, Result, Tail),
    (   nonvar(Tail),
        Tail \== [],
        ( current_prolog_flag(dialect, iso) ; current_prolog_flag(iso, true) )
    ->  throw(error(type_error(list, Result), context(Predicate, _)))
    ;   true
    ).

bag(Template, Quantified, Bag) :-
    '$unquantified'(Quantified, user, Goal, Template, Bound),
    '$only_in'(Goal, Bound, Free),
    (   Free == []
    ->  findall(Template, Goal, Solutions),
        Solutions \== [],
        Bag = Solutions
    ;   Witness =.. [v|Free],
        findall(Witness-Template, Goal, Pairs),
        share_variables(Pairs, _),
        keysort(Pairs, Sorted),
        group(Sorted, Witness, Bag)
    ).

'$unquantified'(Term, Module, Goal, Bound0, Bound) :-
    (   nonvar(Term),
        Term = Hidden^Inner
    ->  '$unquantified'(Inner, Module, Goal, Hidden-Bound0, Bound)
    ;   nonvar(Term),
        Term = Other:_,
        atom(Other)
    ->  strip_module(Module:Term, Innermost, Plain),
        '$unquantified'(Plain, Innermost, Goal, Bound0, Bound)
    ;   Goal = Module:Term,
        Bound = Bound0
    ).

% Only is the variables of Term that are not in Other.
'$only_in'(Term, Other, Only) :-
    term_variables(Other, Excluded),
    term_variables(Excluded-Term, Variables),
    after(Excluded, Variables, Only).

after([], Rest, Rest).
after([_|Prefix], [_|List], Rest) :-
    after(Prefix, List, Rest).

% Gives every witness the same variables in the same order, so that variants become identical.
share_variables([], _).
share_variables([Witness-_|Pairs], Shared) :-
    term_variables(Witness, Variables),
    starts(Variables, Shared),
    share_variables(Pairs, Shared).

starts([], _).
starts([Variable|Variables], [Variable|Shared]) :-
    starts(Variables, Shared).

group([Key-Value|Pairs], Witness, Bag) :-
    '$same_key'(Pairs, Key, Values, Rest),
    (   Rest == []
    ->  Witness = Key,
        Bag = [Value|Values]
    ;   (   Witness = Key,
            Bag = [Value|Values]
        ;   group(Rest, Witness, Bag)
        )
    ).

'$same_key'(Pairs, Key, Values, Rest) :-
    (   Pairs = [Other-Value|More],
        Other == Key
    ->  Values = [Value|Later],
        '$same_key'(More, Key, Later, Rest)
    ;   Values = [],
        Rest = Pairs
    ).

% Instances has Term for each solution of Generator. They share the variables that are only in Term.
'$instances'(Generator, Term, Instances) :-
    '$only_in'(Term, Generator, Shared),
    term_variables(Generator, Variables),
    findall(Variables, Generator, Solutions),
    (   acyclic_term(Term)
    ->  skeleton(8, Term, Skeleton, Shared-Shared, Holes-Parts)
    ;   Skeleton-Holes-Parts = Term-Shared-Shared
    ),
    instances(Solutions, Variables-Holes-Skeleton, Parts, Instances).

% Leaves a hole for each ground part near the top, so that no instance pays for its size.
skeleton(Depth, Term, Skeleton, Holes0-Parts0, Found) :-
    (   ( Depth =:= 0 ; \+ compound(Term) )
    ->  Skeleton = Term,
        Found = Holes0-Parts0
    ;   ground(Term)
    ->  Found = [Skeleton|Holes0]-[Term|Parts0]
    ;   compound_name_arguments(Term, Name, Arguments),
        Below is Depth - 1,
        skeletons(Arguments, Below, Skeletons, Holes0-Parts0, Found),
        compound_name_arguments(Skeleton, Name, Skeletons)
    ).

skeletons([], _, [], Found, Found).
skeletons([Term|Terms], Depth, [Skeleton|Skeletons], Before, Found) :-
    skeleton(Depth, Term, Skeleton, Before, After),
    skeletons(Terms, Depth, Skeletons, After, Found).

instances([], _, _, []).
instances([Solution|Solutions], Pattern, Parts, [Instance|Instances]) :-
    copy_term_nat(Pattern, Solution-Parts-Instance),
    instances(Solutions, Pattern, Parts, Instances).
