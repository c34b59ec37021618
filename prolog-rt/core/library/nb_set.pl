% Sets that survive backtracking. Variants count as the same element.
%
% A set is nb_set(Table, Size). Both are states, and Table holds a term with a state for each
% bucket, which holds a list.

:- module(nb_set,
          [ add_nb_set/2, add_nb_set/3, empty_nb_set/1, gen_nb_set/2, nb_set_to_list/2,
            size_nb_set/2
          ]).

%!  empty_nb_set(?Set) is semidet.
%   Set is empty.
empty_nb_set(Set) :-
    (   var(Set)
    ->  new_buckets(8, Buckets),
        '$new_state'(Buckets, Table),
        '$new_state'(0, Size),
        Set = nb_set(Table, Size)
    ;   size_nb_set(Set, 0)
    ).

new_buckets(Count, Buckets) :-
    length(States, Count),
    maplist('$new_state'([]), States),
    Buckets =.. [buckets|States].

%!  size_nb_set(+Set, -Size) is det.
%   Set has Size elements.
size_nb_set(nb_set(_, State), Size) :-
    '$get_state'(State, Size).

%!  add_nb_set(@Element, +Set) is det.
%   Adds a copy of Element.
add_nb_set(Element, Set) :-
    add_nb_set(Element, Set, _).

%!  add_nb_set(@Element, +Set, ?New) is semidet.
%   New says whether Element was missing. It is added unless New is given as `false`.
add_nb_set(Element, nb_set(Table, Size), New) :-
    '$get_state'(Table, Buckets),
    bucket(Element, Buckets, Bucket, Elements),
    (   has_variant(Elements, Element)
    ->  New = false
    ;   New = true,
        '$push_state'(Bucket, Element),
        '$increment_state'(Size, Count),
        (   functor(Buckets, _, Count)
        ->  grow(Table, Buckets, Count)
        ;   true
        )
    ).

bucket(Element, Buckets, Bucket, Elements) :-
    copy_term_nat(Element, Numbered),
    numbervars(Numbered, 0, _),
    term_hash(Numbered, Hash),
    functor(Buckets, _, Count),
    Index is Hash mod Count + 1,
    arg(Index, Buckets, Bucket),
    '$get_state'(Bucket, Elements).

has_variant([First|Others], Element) :-
    (   First =@= Element
    ->  true
    ;   has_variant(Others, Element)
    ).

grow(Table, Buckets, Count) :-
    Larger is 4 * Count,
    new_buckets(Larger, Empty),
    '$set_state'(Table, Empty),
    '$get_state'(Table, Fresh),
    forall(element(Buckets, Element),
           (   bucket(Element, Fresh, Bucket, _),
               '$push_state'(Bucket, Element)
           )).

element(Buckets, Element) :-
    functor(Buckets, _, Size),
    between(1, Size, Index),
    arg(Index, Buckets, Bucket),
    '$get_state'(Bucket, Elements),
    member(Element, Elements).

%!  nb_set_to_list(+Set, -List) is det.
%   List has the elements, in the standard order.
nb_set_to_list(nb_set(Table, _), List) :-
    '$get_state'(Table, Buckets),
    findall(Element, element(Buckets, Element), Elements),
    sort(Elements, List).

%!  gen_nb_set(+Set, ?Element) is nondet.
%   Element is in Set. Elements come in the standard order.
gen_nb_set(Set, Element) :-
    nb_set_to_list(Set, List),
    member(Element, List).
