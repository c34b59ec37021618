% Maps as red-black trees.
%
% A map is t(Nil, Tree). A tree is black(Left, Key, Value, Right) or the same in red, and the
% empty one is Nil, a black node whose sides are ''.

:- module(rbtrees,
          [ is_rbtree/1, list_to_rbtree/2, ord_list_to_rbtree/2, rb_apply/4, rb_clone/3,
            rb_del_max/4, rb_del_min/4, rb_delete/3, rb_delete/4, rb_empty/1, rb_fold/4, rb_in/3,
            rb_insert/4, rb_insert_new/4, rb_keys/2, rb_lookup/3, rb_map/2, rb_map/3, rb_max/3,
            rb_min/3, rb_new/1, rb_next/4, rb_partial_map/4, rb_previous/4, rb_size/2,
            rb_update/4, rb_update/5, rb_visit/2
          ]).

:- meta_predicate
    rb_apply(+, +, 2, -), rb_fold(3, +, +, -), rb_map(+, 1), rb_map(+, 2, -),
    rb_partial_map(+, +, 2, -).

%!  rb_new(-Map) is det.
%   Map is empty.
rb_new(t(Nil, Nil)) :-
    Nil = black('', _, _, '').

%!  rb_empty(?Map) is semidet.
%   Map is empty.
rb_empty(Map) :-
    rb_new(Map).

% The parts of a tree that is not empty.
node(black(Left, Key, Value, Right), Left, Key, Value, Right) :-
    Left \== ''.
node(red(Left, Key, Value, Right), Left, Key, Value, Right).

same_colour(black(_, _, _, _), Left, Key, Value, Right, black(Left, Key, Value, Right)).
same_colour(red(_, _, _, _), Left, Key, Value, Right, red(Left, Key, Value, Right)).

blackened(black(Left, Key, Value, Right), black(Left, Key, Value, Right)).
blackened(red(Left, Key, Value, Right), black(Left, Key, Value, Right)).

%!  rb_lookup(+Key, -Value, +Map) is semidet.
%   Map has Value under Key.
rb_lookup(Key, Value, Map) :-
    parts(Map, _, Tree),
    lookup(Tree, Key, Value).

lookup(Tree, Key, Value) :-
    node(Tree, Left, Here, Found, Right),
    compare(Order, Key, Here),
    (   Order == (<)
    ->  lookup(Left, Key, Value)
    ;   Order == (>)
    ->  lookup(Right, Key, Value)
    ;   Value = Found
    ).

%!  rb_min(+Map, -Key, -Value) is semidet.
%   Key is the smallest key.
rb_min(Map, Key, Value) :-
    parts(Map, _, Tree),
    first(Tree, Entry),
    Entry = Key-Value.

first(Tree, Entry) :-
    node(Tree, Left, Key, Value, _),
    (   first(Left, Earlier)
    ->  Entry = Earlier
    ;   Entry = Key-Value
    ).

%!  rb_max(+Map, -Key, -Value) is semidet.
%   Key is the largest key.
rb_max(Map, Key, Value) :-
    parts(Map, _, Tree),
    final(Tree, Entry),
    Entry = Key-Value.

final(Tree, Entry) :-
    node(Tree, _, Key, Value, Right),
    (   final(Right, Later)
    ->  Entry = Later
    ;   Entry = Key-Value
    ).

%!  rb_next(+Map, +Key, -Next, -Value) is semidet.
%   Map has Key, and Next is the key after it.
rb_next(Map, Key, Next, Value) :-
    parts(Map, _, Tree),
    neighbour(Tree, Key, <, none, Next-Value).

%!  rb_previous(+Map, +Key, -Previous, -Value) is semidet.
%   Map has Key, and Previous is the key before it.
rb_previous(Map, Key, Previous, Value) :-
    parts(Map, _, Tree),
    neighbour(Tree, Key, >, none, Previous-Value).

% Entry is the nearest one to which Key compares as Side.
neighbour(Tree, Key, Side, Best, Entry) :-
    node(Tree, Left, Here, Value, Right),
    compare(Order, Key, Here),
    (   Order == (=)
    ->  (   ( Side == (<) -> first(Right, Nearer) ; final(Left, Nearer) )
        ->  Entry = Nearer
        ;   Entry = Best
        )
    ;   ( Order == (<) -> Below = Left ; Below = Right ),
        ( Order == Side -> Nearer = Here-Value ; Nearer = Best ),
        neighbour(Below, Key, Side, Nearer, Entry)
    ).

%!  rb_update(+Map, +Key, ?New, -Updated) is semidet.
%   Map has Key, and Updated has New under it.
rb_update(Map, Key, New, Updated) :-
    rb_update(Map, Key, _, New, Updated).

%!  rb_update(+Map, +Key, -Old, ?New, -Updated) is semidet.
%   Map has Old under Key, and Updated has New in its place.
rb_update(Map, Key, Old, New, t(Nil, Updated)) :-
    parts(Map, Nil, Tree),
    update(Tree, Key, Old, New, Updated).

update(Tree, Key, Old, New, Updated) :-
    node(Tree, Left, Here, Value, Right),
    compare(Order, Key, Here),
    (   Order == (<)
    ->  update(Left, Key, Old, New, NewLeft),
        same_colour(Tree, NewLeft, Here, Value, Right, Updated)
    ;   Order == (>)
    ->  update(Right, Key, Old, New, NewRight),
        same_colour(Tree, Left, Here, Value, NewRight, Updated)
    ;   Old = Value,
        same_colour(Tree, Left, Here, New, Right, Updated)
    ).

%!  rb_apply(+Map, +Key, :Goal, -Updated) is semidet.
%   Map has Key, and call(Goal, Old, New) gives its value in Updated.
rb_apply(Map, Key, Goal, Updated) :-
    rb_update(Map, Key, Old, New, Updated),
    call(Goal, Old, New).

%!  rb_insert(+Map, +Key, ?Value, -Updated) is det.
%   Updated is Map with Value under Key.
rb_insert(Map, Key, Value, t(Nil, Root)) :-
    parts(Map, Nil, Tree),
    insert(Tree, Key, Value, _, Inserted),
    blackened(Inserted, Root).

%!  rb_insert_new(+Map, +Key, ?Value, -Updated) is semidet.
%   As rb_insert/4, but fails if Map has Key.
rb_insert_new(Map, Key, Value, t(Nil, Root)) :-
    parts(Map, Nil, Tree),
    insert(Tree, Key, Value, new, Inserted),
    blackened(Inserted, Root).

insert(Tree, Key, Value, Age, Inserted) :-
    (   node(Tree, Left, Here, Found, Right)
    ->  compare(Order, Key, Here),
        (   Order == (<)
        ->  insert(Left, Key, Value, Age, NewLeft),
            rebuild(Tree, NewLeft, Here, Found, Right, Inserted)
        ;   Order == (>)
        ->  insert(Right, Key, Value, Age, NewRight),
            rebuild(Tree, Left, Here, Found, NewRight, Inserted)
        ;   Age = old,
            same_colour(Tree, Left, Here, Value, Right, Inserted)
        )
    ;   Age = new,
        Inserted = red(Tree, Key, Value, Tree)
    ).

rebuild(red(_, _, _, _), Left, Key, Value, Right, red(Left, Key, Value, Right)).
rebuild(black(_, _, _, _), Left, Key, Value, Right, Tree) :-
    balance(Left, Key, Value, Right, Tree).

% Makes a black node, unless one side has two red nodes in a row: the middle of the three rises.
balance(Left, Key, Value, Right, Tree) :-
    (   Left = red(red(A, K1, V1, B), K2, V2, C)
    ->  Tree = red(black(A, K1, V1, B), K2, V2, black(C, Key, Value, Right))
    ;   Left = red(A, K1, V1, red(B, K2, V2, C))
    ->  Tree = red(black(A, K1, V1, B), K2, V2, black(C, Key, Value, Right))
    ;   Right = red(red(A, K1, V1, B), K2, V2, C)
    ->  Tree = red(black(Left, Key, Value, A), K1, V1, black(B, K2, V2, C))
    ;   Right = red(A, K1, V1, red(B, K2, V2, C))
    ->  Tree = red(black(Left, Key, Value, A), K1, V1, black(B, K2, V2, C))
    ;   Tree = black(Left, Key, Value, Right)
    ).

%!  rb_delete(+Map, +Key, -Rest) is semidet.
%   Map has Key, and Rest is Map without it.
rb_delete(Map, Key, Rest) :-
    rb_delete(Map, Key, _, Rest).

%!  rb_delete(+Map, +Key, -Value, -Rest) is semidet.
%   Map has Value under Key, and Rest is Map without it.
rb_delete(Map, Key, Value, t(Nil, Root)) :-
    parts(Map, Nil, Tree),
    remove(Tree, Key, Value, Removed, _),
    blackened(Removed, Root).

%!  rb_del_min(+Map, -Key, -Value, -Rest) is semidet.
%   Key is the smallest key, and Rest is Map without it.
rb_del_min(Map, Key, Value, Rest) :-
    rb_min(Map, Key, Value),
    rb_delete(Map, Key, _, Rest).

%!  rb_del_max(+Map, -Key, -Value, -Rest) is semidet.
%   Key is the largest key, and Rest is Map without it.
rb_del_max(Map, Key, Value, Rest) :-
    rb_max(Map, Key, Value),
    rb_delete(Map, Key, _, Rest).

% Short says whether the paths of Removed have one black node fewer.
remove(Tree, Key, Value, Removed, Short) :-
    node(Tree, Left, Here, Found, Right),
    compare(Order, Key, Here),
    (   Order == (<)
    ->  remove(Left, Key, Value, NewLeft, Lower),
        with_left(Lower, Tree, NewLeft, Here, Found, Right, Removed, Short)
    ;   Order == (>)
    ->  remove(Right, Key, Value, NewRight, Lower),
        with_right(Lower, Tree, Left, Here, Found, NewRight, Removed, Short)
    ;   Value = Found,
        (   first(Right, Next-Its)
        ->  remove(Right, Next, _, NewRight, Lower),
            with_right(Lower, Tree, Left, Next, Its, NewRight, Removed, Short)
        ;   in_place_of(Tree, Left, Removed, Short)
        )
    ).

% Tree takes the place of a node, with as many black nodes on its paths as that node's sides had.
in_place_of(red(_, _, _, _), Tree, Tree, false).
in_place_of(black(_, _, _, _), Tree, Result, Short) :-
    (   Tree = red(Left, Key, Value, Right)
    ->  Result = black(Left, Key, Value, Right),
        Short = false
    ;   Result = Tree,
        Short = true
    ).

% A short side is matched by turning its black sibling red. A red sibling is first lifted.
with_left(false, Old, Left, Key, Value, Right, Tree, false) :-
    same_colour(Old, Left, Key, Value, Right, Tree).
with_left(true, Old, Left, Key, Value, Right, Tree, Short) :-
    (   Right = black(A, K, V, B)
    ->  balance(Left, Key, Value, red(A, K, V, B), Balanced),
        in_place_of(Old, Balanced, Tree, Short)
    ;   Right = red(A, K, V, B),
        with_left(true, Right, Left, Key, Value, A, Lowered, _),
        Tree = black(Lowered, K, V, B),
        Short = false
    ).

with_right(false, Old, Left, Key, Value, Right, Tree, false) :-
    same_colour(Old, Left, Key, Value, Right, Tree).
with_right(true, Old, Left, Key, Value, Right, Tree, Short) :-
    (   Left = black(A, K, V, B)
    ->  balance(red(A, K, V, B), Key, Value, Right, Balanced),
        in_place_of(Old, Balanced, Tree, Short)
    ;   Left = red(A, K, V, B),
        with_right(true, Left, B, Key, Value, Right, Lowered, _),
        Tree = black(A, K, V, Lowered),
        Short = false
    ).

%!  rb_in(?Key, ?Value, +Map) is nondet.
%   Map has Value under Key. Keys come in ascending order.
rb_in(Key, Value, Map) :-
    parts(Map, _, Tree),
    entry(Tree, Key, Value).

entry(Tree, Key, Value) :-
    node(Tree, Left, Here, Found, Right),
    (   entry(Left, Key, Value)
    ;   Key = Here,
        Value = Found
    ;   entry(Right, Key, Value)
    ).

%!  rb_visit(+Map, -Pairs) is det.
%   Pairs has Key-Value for each key, in ascending order.
rb_visit(Map, Pairs) :-
    parts(Map, _, Tree),
    pairs(Tree, Pairs, []).

pairs(Tree, Pairs, Rest) :-
    (   node(Tree, Left, Key, Value, Right)
    ->  pairs(Left, Pairs, [Key-Value|Later]),
        pairs(Right, Later, Rest)
    ;   Pairs = Rest
    ).

%!  rb_keys(+Map, -Keys) is det.
%   Keys are the keys, in ascending order.
rb_keys(Map, Keys) :-
    rb_visit(Map, Pairs),
    pairs_keys(Pairs, Keys).

%!  rb_size(+Map, -Size) is det.
%   Map has Size keys.
rb_size(Map, Size) :-
    parts(Map, _, Tree),
    count(Tree, 0, Size).

count(Tree, Before, Count) :-
    (   node(Tree, Left, _, _, Right)
    ->  Here is Before + 1,
        count(Left, Here, After),
        count(Right, After, Count)
    ;   Count = Before
    ).

%!  rb_fold(:Goal, +Map, +Start, -End) is nondet.
%   Threads a state through call(Goal, Key-Value, Before, After), in ascending order.
rb_fold(Goal, Map, Start, End) :-
    rb_visit(Map, Pairs),
    foldl(Goal, Pairs, Start, End).

%!  rb_map(+Map, :Test) is semidet.
%   Test holds for every value.
rb_map(Map, Test) :-
    rb_visit(Map, Pairs),
    pairs_values(Pairs, Values),
    maplist(Test, Values),
    !.

%!  rb_map(+Map, :Goal, -Mapped) is nondet.
%   Mapped has the same keys, and call(Goal, Value, New) gives its values.
rb_map(Map, Goal, Mapped) :-
    rb_visit(Map, Pairs),
    rb_clone(Map, Mapped, NewPairs),
    pairs_values(Pairs, Values),
    pairs_values(NewPairs, NewValues),
    maplist(Goal, Values, NewValues).

%!  rb_partial_map(+Map, +Keys, :Goal, -Mapped) is nondet.
%   As rb_map/3 for those of Keys, an ordered set, that Map has. The other values stay.
rb_partial_map(Map, Keys, Goal, Mapped) :-
    parts(Map, _, _),
    is_ordset(Keys),
    apply_to_keys(Keys, Goal, Map, Mapped).

apply_to_keys([], _, Map, Map).
apply_to_keys([Key|Keys], Goal, Before, Map) :-
    (   rb_update(Before, Key, Old, New, After)
    ->  call(Goal, Old, New)
    ;   After = Before
    ),
    apply_to_keys(Keys, Goal, After, Map).

%!  rb_clone(+Map, -Clone, -Pairs) is det.
%   Clone has the same keys with unbound values, and Pairs lists them.
rb_clone(Map, t(Nil, Clone), Pairs) :-
    parts(Map, Nil, Tree),
    clone(Tree, Clone),
    pairs(Clone, Pairs, []).

clone(Tree, Clone) :-
    (   node(Tree, Left, Key, _, Right)
    ->  same_colour(Tree, NewLeft, Key, _, NewRight, Clone),
        clone(Left, NewLeft),
        clone(Right, NewRight)
    ;   Clone = Tree
    ).

%!  list_to_rbtree(+Pairs, -Map) is det.
%   Map has the Key-Value pairs. Of those with one key, the last counts.
list_to_rbtree(Pairs, Map) :-
    '$must_be_list'(Pairs),
    rb_new(Empty),
    insert_all(Pairs, Empty, Map).

%!  ord_list_to_rbtree(+Pairs, -Map) is det.
%   As list_to_rbtree/2, for keys in ascending order.
ord_list_to_rbtree(Pairs, Map) :-
    list_to_rbtree(Pairs, Map).

insert_all([], Map, Map).
insert_all([Key-Value|Pairs], Before, Map) :-
    rb_insert(Before, Key, Value, After),
    insert_all(Pairs, After, Map).

%!  is_rbtree(@Term) is semidet.
%   Term is an ordered, balanced map.
is_rbtree(Term) :-
    nonvar(Term),
    Term = t(_, Tree),
    black_height(Tree, _),
    rb_keys(Term, Keys),
    is_ordset(Keys).

black_height(Tree, Height) :-
    nonvar(Tree),
    (   node(Tree, Left, _, _, Right)
    ->  black_height(Left, Below),
        black_height(Right, Below),
        (   Tree = black(_, _, _, _)
        ->  Height is Below + 1
        ;   Left = black(_, _, _, _),
            Right = black(_, _, _, _),
            Height = Below
        )
    ;   Tree = black('', _, _, ''),
        Height = 0
    ).

% Anything but a map is an error, so that a search cannot invent one.
parts(t(Empty, Root), Nil, Tree) =>
    Nil = Empty,
    Tree = Root.
