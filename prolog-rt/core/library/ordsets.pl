% Sets as lists in the standard order of terms, without duplicates.

:- module(ordsets,
          [ is_ordset/1, list_to_ord_set/2, ord_add_element/3, ord_del_element/3, ord_disjoint/2,
            ord_empty/1, ord_intersect/2, ord_intersect/3, ord_intersection/2, ord_intersection/3,
            ord_intersection/4, ord_memberchk/2, ord_selectchk/3, ord_seteq/2, ord_subset/2,
            ord_subtract/3, ord_symdiff/3, ord_union/2, ord_union/3, ord_union/4
          ]).

%!  is_ordset(@Term) is semidet.
%   Term is an ordered set.
is_ordset(Term) :-
    is_list(Term),
    sort(Term, Sorted),
    Sorted == Term.

%!  ord_empty(?Set) is semidet.
%   Set is empty.
ord_empty([]).

%!  ord_seteq(+Set, +Other) is semidet.
%   The sets have the same elements.
ord_seteq(Set, Other) :-
    Set == Other.

%!  list_to_ord_set(+List, -Set) is det.
%   Set has the elements of List.
list_to_ord_set(List, Set) :-
    sort(List, Set).

%!  ord_memberchk(@Element, +Set) is semidet.
%   Element is identical to one of Set.
ord_memberchk(Element, [First|Rest]) :-
    compare(Order, Element, First),
    (   Order == (>)
    ->  ord_memberchk(Element, Rest)
    ;   Order == (=)
    ).

%!  ord_add_element(+Set, +Element, -Larger) is det.
%   Larger is Set with Element.
ord_add_element([], Element, [Element]).
ord_add_element([First|Rest], Element, Larger) :-
    compare(Order, First, Element),
    (   Order == (<)
    ->  Larger = [First|Later],
        ord_add_element(Rest, Element, Later)
    ;   Order == (>)
    ->  Larger = [Element, First|Rest]
    ;   Larger = [First|Rest]
    ).

%!  ord_del_element(+Set, +Element, -Smaller) is det.
%   Smaller is Set without Element.
ord_del_element(Set, Element, Smaller) :-
    ord_subtract(Set, [Element], Smaller).

%!  ord_selectchk(+Element, ?Set, ?Smaller) is semidet.
%   Set has Element, and Smaller is Set without it.
ord_selectchk(Element, Set, Smaller) :-
    (   nonvar(Set)
    ->  Set = [First|Rest],
        (   First = Element
        ->  Smaller = Rest
        ;   ( First @< Element -> true ; \+ ground(Element) ),
            Smaller = [First|Later],
            ord_selectchk(Element, Rest, Later)
        )
    ;   \+ ord_memberchk(Element, Smaller),
        ord_add_element(Smaller, Element, Set)
    ).

%!  ord_intersect(+Set, +Other) is semidet.
%   The sets have an element in common.
ord_intersect([X|Xs], [Y|Ys]) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  ord_intersect(Xs, [Y|Ys])
    ;   Order == (>)
    ->  ord_intersect([X|Xs], Ys)
    ;   true
    ).

%!  ord_disjoint(+Set, +Other) is semidet.
%   The sets have no element in common.
ord_disjoint(Set, Other) :-
    \+ ord_intersect(Set, Other).

%!  ord_subset(+Subset, +Set) is semidet.
%   Each element of Subset is in Set.
ord_subset([], _).
ord_subset([X|Xs], Set) :-
    after_element(Set, X, Rest),
    ord_subset(Xs, Rest).

after_element([Y|Ys], X, Rest) :-
    compare(Order, X, Y),
    (   Order == (>)
    ->  after_element(Ys, X, Rest)
    ;   Order == (=),
        Rest = Ys
    ).

%!  ord_intersect(+Set, +Other, -Common) is det.
%   The older name of ord_intersection/3.
ord_intersect(Set, Other, Common) :-
    ord_intersection(Set, Other, Common).

%!  ord_intersection(+Sets, -Common) is semidet.
%   Common has the elements that are in all of Sets, of which there is at least one.
ord_intersection([Set|Sets], Common) :-
    intersect_all(Sets, Set, Common).

intersect_all([], Common, Common).
intersect_all([Set|Sets], Before, Common) :-
    ord_intersection(Before, Set, After),
    intersect_all(Sets, After, Common).

%!  ord_intersection(+Set, +Other, -Common) is det.
%   Common has the elements that are in both.
ord_intersection([], _, []).
ord_intersection([X|Xs], Other, Common) :-
    intersect_from(Other, X, Xs, Common).

intersect_from([], _, _, []).
intersect_from([Y|Ys], X, Xs, Common) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  intersect_from(Xs, Y, Ys, Common)
    ;   Order == (>)
    ->  intersect_from(Ys, X, Xs, Common)
    ;   Common = [X|Rest],
        ord_intersection(Xs, Ys, Rest)
    ).

%!  ord_intersection(+Set, +Other, -Common, -Difference) is det.
%   Common has the elements that are in both, and Difference those only in Other.
ord_intersection(Set, Other, Common, Difference) :-
    ord_intersection(Set, Other, Common),
    ord_subtract(Other, Set, Difference).

%!  ord_subtract(+Set, +Other, -Difference) is det.
%   Difference has the elements of Set that are not in Other.
ord_subtract([], _, []).
ord_subtract([X|Xs], Other, Difference) :-
    subtract_from(Other, X, Xs, Difference).

subtract_from([], X, Xs, [X|Xs]).
subtract_from([Y|Ys], X, Xs, Difference) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  Difference = [X|Rest],
        ord_subtract(Xs, [Y|Ys], Rest)
    ;   Order == (>)
    ->  subtract_from(Ys, X, Xs, Difference)
    ;   ord_subtract(Xs, Ys, Difference)
    ).

%!  ord_union(+Sets, -Union) is det.
%   Union has the elements that are in any of Sets.
ord_union(Sets, Union) :-
    append(Sets, Elements),
    sort(Elements, Union).

%!  ord_union(+Set, +Other, -Union) is det.
%   Union has the elements that are in either.
ord_union([], Union, Union).
ord_union([X|Xs], Other, Union) :-
    union_from(Other, X, Xs, Union).

union_from([], X, Xs, [X|Xs]).
union_from([Y|Ys], X, Xs, Union) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  Union = [X|Rest],
        union_from(Xs, Y, Ys, Rest)
    ;   Order == (>)
    ->  Union = [Y|Rest],
        union_from(Ys, X, Xs, Rest)
    ;   Union = [X|Rest],
        ord_union(Xs, Ys, Rest)
    ).

%!  ord_union(+Set, +Other, -Union, -New) is det.
%   Union has the elements that are in either, and New those only in Other.
ord_union(Set, Other, Union, New) :-
    ord_union(Set, Other, Union),
    ord_subtract(Other, Set, New).

%!  ord_symdiff(+Set, +Other, -Difference) is det.
%   Difference has the elements that are in exactly one of the two.
ord_symdiff(Set, Other, Difference) :-
    ord_subtract(Set, Other, Left),
    ord_subtract(Other, Set, Right),
    ord_union(Left, Right, Difference).
