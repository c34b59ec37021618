% Priority queues as pairing heaps. Smaller priorities, in the standard order, come first.
%
% A heap is heap(Tree, Size), and a tree is `nil` or t(Key, Priority, Subtrees).

:- module(heaps,
          [ add_to_heap/4, delete_from_heap/4, empty_heap/1, get_from_heap/4, heap_size/2,
            heap_to_list/2, is_heap/1, list_to_heap/2, merge_heaps/3, min_of_heap/3,
            min_of_heap/5, singleton_heap/3
          ]).

%!  empty_heap(?Heap) is semidet.
%   Heap is empty.
empty_heap(heap(nil, 0)).

%!  singleton_heap(?Heap, ?Priority, ?Key) is semidet.
%   Heap has only Key.
singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

%!  heap_size(+Heap, -Size) is det.
%   Heap has Size elements.
heap_size(heap(_, Size), Size).

%!  add_to_heap(+Heap, +Priority, ?Key, -Larger) is det.
%   Larger is Heap with Key added.
add_to_heap(heap(Tree, Size), Priority, Key, heap(Melded, More)) :-
    meld(Tree, t(Key, Priority, []), Melded),
    More is Size + 1.

%!  get_from_heap(+Heap, ?Priority, ?Key, -Rest) is semidet.
%   Key has the smallest priority, and Rest is Heap without it.
get_from_heap(heap(t(Key, Priority, Subtrees), Size), Priority, Key, heap(Tree, Fewer)) :-
    meld_all(Subtrees, Tree),
    Fewer is Size - 1.

%!  delete_from_heap(+Heap, -Priority, +Key, -Rest) is semidet.
%   Rest is Heap without the first element that unifies with Key. It takes linear time.
delete_from_heap(Heap, Priority, Key, Rest) :-
    get_from_heap(Heap, First, FirstKey, Others),
    (   First-FirstKey = Priority-Key
    ->  Rest = Others
    ;   delete_from_heap(Others, Priority, Key, Smaller),
        add_to_heap(Smaller, First, FirstKey, Rest)
    ).

%!  min_of_heap(+Heap, ?Priority, ?Key) is semidet.
%   Key has the smallest priority.
min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

%!  min_of_heap(+Heap, ?Priority1, ?Key1, ?Priority2, ?Key2) is semidet.
%   The two keys have the smallest priorities.
min_of_heap(Heap, Priority1, Key1, Priority2, Key2) :-
    get_from_heap(Heap, Priority1, Key1, Rest),
    min_of_heap(Rest, Priority2, Key2).

%!  merge_heaps(+Heap, +Other, -Merged) is det.
%   Merged has the elements of both.
merge_heaps(heap(Tree, Size), heap(Other, OtherSize), heap(Melded, Total)) :-
    meld(Tree, Other, Melded),
    Total is Size + OtherSize.

%!  list_to_heap(+Pairs, -Heap) is det.
%   Heap has the Priority-Key pairs.
list_to_heap(Pairs, Heap) :-
    '$must_be_list'(Pairs),
    add_all(Pairs, heap(nil, 0), Heap).

add_all([], Heap, Heap).
add_all([Priority-Key|Pairs], Smaller, Heap) :-
    add_to_heap(Smaller, Priority, Key, Larger),
    add_all(Pairs, Larger, Heap).

%!  heap_to_list(+Heap, -Pairs) is det.
%   Pairs has Priority-Key for each element, smallest priority first.
heap_to_list(heap(Tree, _), Pairs) :-
    drain(Tree, Pairs).

drain(nil, []).
drain(t(Key, Priority, Subtrees), [Priority-Key|Pairs]) :-
    meld_all(Subtrees, Tree),
    drain(Tree, Pairs).

%!  is_heap(@Term) is semidet.
%   Term is a heap.
is_heap(Term) :-
    nonvar(Term),
    Term = heap(Tree, Size),
    integer(Size),
    (   Tree == nil
    ->  Size =:= 0
    ;   nonvar(Tree),
        Tree = t(_, Priority, _),
        count_trees([Tree], Priority, 0, Size)
    ).

count_trees([], _, Count, Count).
count_trees([Tree|Trees], Least, Before, Count) :-
    nonvar(Tree),
    Tree = t(_, Priority, Subtrees),
    Least @=< Priority,
    is_list(Subtrees),
    Here is Before + 1,
    count_trees(Subtrees, Priority, Here, After),
    count_trees(Trees, Least, After, Count).

% Of equal priorities, the second tree's goes on top.
meld(First, Second, Tree) :-
    (   First = t(Key, Priority, Subtrees)
    ->  (   Second = t(OtherKey, OtherPriority, Others)
        ->  (   Priority @< OtherPriority
            ->  Tree = t(Key, Priority, [Second|Subtrees])
            ;   Tree = t(OtherKey, OtherPriority, [First|Others])
            )
        ;   Tree = First
        )
    ;   Tree = Second
    ).

meld_all([], nil).
meld_all([First|Trees], Tree) :-
    (   Trees = [Second|Others]
    ->  meld(First, Second, Pair),
        meld_all(Others, Rest),
        meld(Pair, Rest, Tree)
    ;   Tree = First
    ).
