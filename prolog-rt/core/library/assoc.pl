% Association lists as AVL trees.
%
% A tree is `t` or t(Key, Value, Balance, Left, Right). Balance is `<` if the left side is
% deeper, `>` if the right side is, and `-` otherwise.

:- module(assoc,
          [ assoc_to_keys/2, assoc_to_list/2, assoc_to_values/2, del_assoc/4, del_max_assoc/4,
            del_min_assoc/4, empty_assoc/1, gen_assoc/3, get_assoc/3, get_assoc/5, is_assoc/1,
            list_to_assoc/2, map_assoc/2, map_assoc/3, max_assoc/3, min_assoc/3,
            ord_list_to_assoc/2, put_assoc/4
          ]).

:- meta_predicate map_assoc(1, ?), map_assoc(2, ?, ?).

%!  empty_assoc(?Assoc) is semidet.
%   Assoc has no keys.
empty_assoc(t).

check(Assoc) :-
    (   nonvar(Assoc),
        ( Assoc = t(_, _, _, _, _) ; Assoc = t )
    ->  true
    ;   '$wrong_type'(assoc, Assoc)
    ).

%!  is_assoc(@Term) is semidet.
%   Term is an ordered, balanced tree.
is_assoc(Term) :-
    depth(Term, _),
    keys(Term, Keys, []),
    sort(Keys, Sorted),
    Sorted == Keys.

depth(Tree, Depth) :-
    nonvar(Tree),
    (   Tree = t(_, _, Balance, Left, Right)
    ->  depth(Left, LeftDepth),
        depth(Right, RightDepth),
        abs(LeftDepth - RightDepth) =< 1,
        balance(LeftDepth, RightDepth, Expected),
        Balance == Expected,
        Depth is max(LeftDepth, RightDepth) + 1
    ;   Tree == t,
        Depth = 0
    ).

balance(LeftDepth, RightDepth, Balance) :-
    (   LeftDepth > RightDepth
    ->  Balance = (<)
    ;   LeftDepth < RightDepth
    ->  Balance = (>)
    ;   Balance = (-)
    ).

%!  get_assoc(+Key, +Assoc, -Value) is semidet.
%   Assoc has Value under Key.
get_assoc(Key, Assoc, Value) :-
    check(Assoc),
    lookup(Assoc, Key, Value).

lookup(t(Here, Found, _, Left, Right), Key, Value) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  lookup(Left, Key, Value)
    ;   Order == (>)
    ->  lookup(Right, Key, Value)
    ;   Value = Found
    ).

%!  get_assoc(+Key, +Assoc, ?Old, -Updated, ?New) is semidet.
%   Assoc has Old under Key, and Updated has New in its place.
get_assoc(Key, Assoc, Old, Updated, New) :-
    get_assoc(Key, Assoc, Old),
    insert(Assoc, Key, New, Updated, _).

%!  gen_assoc(?Key, +Assoc, ?Value) is nondet.
%   Assoc has Value under Key. Keys come in ascending order.
gen_assoc(Key, Assoc, Value) :-
    check(Assoc),
    (   ground(Key)
    ->  lookup(Assoc, Key, Value)
    ;   entry(Assoc, Key, Value)
    ).

entry(t(Here, Found, _, Left, Right), Key, Value) :-
    (   entry(Left, Key, Value)
    ;   Key = Here,
        Value = Found
    ;   entry(Right, Key, Value)
    ).

%!  assoc_to_list(+Assoc, -Pairs) is det.
%   Pairs has Key-Value for each key, in ascending order.
assoc_to_list(Assoc, Pairs) :-
    check(Assoc),
    pairs(Assoc, Pairs, []).

pairs(t, Pairs, Pairs).
pairs(t(Key, Value, _, Left, Right), Pairs, Rest) :-
    pairs(Left, Pairs, [Key-Value|Later]),
    pairs(Right, Later, Rest).

%!  assoc_to_keys(+Assoc, -Keys) is det.
%   Keys are the keys, in ascending order.
assoc_to_keys(Assoc, Keys) :-
    check(Assoc),
    keys(Assoc, Keys, []).

keys(t, Keys, Keys).
keys(t(Key, _, _, Left, Right), Keys, Rest) :-
    keys(Left, Keys, [Key|Later]),
    keys(Right, Later, Rest).

%!  assoc_to_values(+Assoc, -Values) is det.
%   Values are the values, in the order of their keys.
assoc_to_values(Assoc, Values) :-
    check(Assoc),
    values(Assoc, Values, []).

values(t, Values, Values).
values(t(_, Value, _, Left, Right), Values, Rest) :-
    values(Left, Values, [Value|Later]),
    values(Right, Later, Rest).

%!  list_to_assoc(+Pairs, -Assoc) is det.
%   Assoc has the Key-Value pairs, whose keys must differ.
list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    (   from_ascending(Sorted, Tree)
    ->  Assoc = Tree
    ;   throw(error(domain_error(unique_key_pairs, Pairs), _))
    ).

%!  ord_list_to_assoc(+Pairs, -Assoc) is det.
%   As list_to_assoc/2, for keys in strictly ascending order.
ord_list_to_assoc(Pairs, Assoc) :-
    '$must_be_list'(Pairs),
    (   from_ascending(Pairs, Tree)
    ->  Assoc = Tree
    ;   throw(error(domain_error(key_ordered_pairs, Pairs), _))
    ).

from_ascending([], t).
from_ascending([Key-Value|Pairs], Tree) :-
    ascending(Pairs, Key, 1, Count),
    build(Count, [Key-Value|Pairs], _, Tree, _).

ascending([], _, Count, Count).
ascending([Key-_|Pairs], Previous, Seen, Count) :-
    Previous @< Key,
    More is Seen + 1,
    ascending(Pairs, Key, More, Count).

build(Count, Pairs, Rest, Tree, Depth) :-
    (   Count =:= 0
    ->  Rest = Pairs,
        Tree = t,
        Depth = 0
    ;   LeftCount is Count >> 1,
        RightCount is Count - LeftCount - 1,
        build(LeftCount, Pairs, Middle, Left, LeftDepth),
        Middle = [Key-Value|Later],
        build(RightCount, Later, Rest, Right, RightDepth),
        balance(LeftDepth, RightDepth, Balance),
        Tree = t(Key, Value, Balance, Left, Right),
        Depth is LeftDepth + 1
    ).

%!  map_assoc(:Test, +Assoc) is nondet.
%   Test holds for every value.
map_assoc(Test, Assoc) :-
    check(Assoc),
    map(Assoc, Test).

map(t, _).
map(t(_, Value, _, Left, Right), Test) :-
    map(Left, Test),
    call(Test, Value),
    map(Right, Test).

%!  map_assoc(:Goal, +Assoc, -Mapped) is nondet.
%   Mapped has the same keys, and call(Goal, Value, New) gives its values.
map_assoc(Goal, Assoc, Mapped) :-
    check(Assoc),
    map(Assoc, Goal, Mapped).

map(t, _, t).
map(t(Key, Value, Balance, Left, Right), Goal, t(Key, New, Balance, NewLeft, NewRight)) :-
    map(Left, Goal, NewLeft),
    call(Goal, Value, New),
    map(Right, Goal, NewRight).

%!  min_assoc(+Assoc, -Key, -Value) is semidet.
%   Key is the smallest key.
min_assoc(t(Here, Found, _, Left, _), Key, Value) :-
    (   Left = t
    ->  Key = Here,
        Value = Found
    ;   min_assoc(Left, Key, Value)
    ).

%!  max_assoc(+Assoc, -Key, -Value) is semidet.
%   Key is the largest key.
max_assoc(t(Here, Found, _, _, Right), Key, Value) :-
    (   Right = t
    ->  Key = Here,
        Value = Found
    ;   max_assoc(Right, Key, Value)
    ).

%!  put_assoc(+Key, +Assoc, +Value, -Updated) is det.
%   Updated is Assoc with Value under Key.
put_assoc(Key, Assoc, Value, Updated) :-
    check(Assoc),
    insert(Assoc, Key, Value, Tree, _),
    Updated = Tree.

insert(t, Key, Value, t(Key, Value, -, t, t), true).
insert(t(Here, Found, Balance, Left, Right), Key, Value, Tree, Grew) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  insert(Left, Key, Value, NewLeft, Deeper),
        (   Deeper == true
        ->  lean_left(Balance, Here, Found, NewLeft, Right, Tree),
            is_level(Balance, Grew)
        ;   Tree = t(Here, Found, Balance, NewLeft, Right),
            Grew = false
        )
    ;   Order == (>)
    ->  insert(Right, Key, Value, NewRight, Deeper),
        (   Deeper == true
        ->  lean_right(Balance, Here, Found, Left, NewRight, Tree),
            is_level(Balance, Grew)
        ;   Tree = t(Here, Found, Balance, Left, NewRight),
            Grew = false
        )
    ;   Tree = t(Here, Value, Balance, Left, Right),
        Grew = false
    ).

is_level(-, true).
is_level(<, false).
is_level(>, false).

% Makes a node whose left side has gained one level on its right side.
lean_left(>, Key, Value, Left, Right, t(Key, Value, -, Left, Right)).
lean_left(-, Key, Value, Left, Right, t(Key, Value, <, Left, Right)).
lean_left(<, Key, Value, t(K, V, Balance, Outer, Inner), Right, Tree) :-
    (   Balance == (<)
    ->  Tree = t(K, V, -, Outer, t(Key, Value, -, Inner, Right))
    ;   Balance == (-)
    ->  Tree = t(K, V, >, Outer, t(Key, Value, <, Inner, Right))
    ;   Inner = t(TopKey, TopValue, Top, A, B),
        split_balance(Top, OfLeft, OfRight),
        Tree = t(TopKey, TopValue, -, t(K, V, OfLeft, Outer, A), t(Key, Value, OfRight, B, Right))
    ).

lean_right(<, Key, Value, Left, Right, t(Key, Value, -, Left, Right)).
lean_right(-, Key, Value, Left, Right, t(Key, Value, >, Left, Right)).
lean_right(>, Key, Value, Left, t(K, V, Balance, Inner, Outer), Tree) :-
    (   Balance == (>)
    ->  Tree = t(K, V, -, t(Key, Value, -, Left, Inner), Outer)
    ;   Balance == (-)
    ->  Tree = t(K, V, <, t(Key, Value, >, Left, Inner), Outer)
    ;   Inner = t(TopKey, TopValue, Top, A, B),
        split_balance(Top, OfLeft, OfRight),
        Tree = t(TopKey, TopValue, -, t(Key, Value, OfLeft, Left, A), t(K, V, OfRight, B, Outer))
    ).

% The balances of the two nodes that share the sides of the node that a double rotation lifts.
split_balance(<, -, >).
split_balance(-, -, -).
split_balance(>, <, -).

%!  del_assoc(+Key, +Assoc, ?Value, -Rest) is semidet.
%   Assoc has Value under Key, and Rest is Assoc without it.
del_assoc(Key, Assoc, Value, Rest) :-
    check(Assoc),
    remove(Assoc, Key, Value, Tree, _),
    Rest = Tree.

remove(t(Here, Found, Balance, Left, Right), Key, Value, Tree, Shrank) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  remove(Left, Key, Value, NewLeft, Lower),
        with_left(Lower, Balance, Here, Found, NewLeft, Right, Tree, Shrank)
    ;   Order == (>)
    ->  remove(Right, Key, Value, NewRight, Lower),
        with_right(Lower, Balance, Here, Found, Left, NewRight, Tree, Shrank)
    ;   Value = Found,
        join(Balance, Left, Right, Tree, Shrank)
    ).

join(Balance, Left, Right, Tree, Shrank) :-
    (   Left == t
    ->  Tree = Right,
        Shrank = true
    ;   Right == t
    ->  Tree = Left,
        Shrank = true
    ;   Balance == (>)
    ->  remove_min(Right, Key, Value, NewRight, Lower),
        with_right(Lower, Balance, Key, Value, Left, NewRight, Tree, Shrank)
    ;   remove_max(Left, Key, Value, NewLeft, Lower),
        with_left(Lower, Balance, Key, Value, NewLeft, Right, Tree, Shrank)
    ).

%!  del_min_assoc(+Assoc, ?Key, ?Value, -Rest) is semidet.
%   Key is the smallest key, and Rest is Assoc without it.
del_min_assoc(Assoc, Key, Value, Rest) :-
    must_be(nonvar, Assoc),
    remove_min(Assoc, Key, Value, Tree, _),
    Rest = Tree.

remove_min(t(Here, Found, Balance, Left, Right), Key, Value, Tree, Shrank) :-
    (   Left == t
    ->  Key = Here,
        Value = Found,
        Tree = Right,
        Shrank = true
    ;   remove_min(Left, Key, Value, NewLeft, Lower),
        with_left(Lower, Balance, Here, Found, NewLeft, Right, Tree, Shrank)
    ).

%!  del_max_assoc(+Assoc, ?Key, ?Value, -Rest) is semidet.
%   Key is the largest key, and Rest is Assoc without it.
del_max_assoc(Assoc, Key, Value, Rest) :-
    must_be(nonvar, Assoc),
    remove_max(Assoc, Key, Value, Tree, _),
    Rest = Tree.

remove_max(t(Here, Found, Balance, Left, Right), Key, Value, Tree, Shrank) :-
    (   Right == t
    ->  Key = Here,
        Value = Found,
        Tree = Left,
        Shrank = true
    ;   remove_max(Right, Key, Value, NewRight, Lower),
        with_right(Lower, Balance, Here, Found, Left, NewRight, Tree, Shrank)
    ).

% Makes a node whose left side may have lost a level. It then shrinks if it comes out level.
with_left(false, Balance, Key, Value, Left, Right, t(Key, Value, Balance, Left, Right), false).
with_left(true, Balance, Key, Value, Left, Right, Tree, Shrank) :-
    lean_right(Balance, Key, Value, Left, Right, Tree),
    Tree = t(_, _, After, _, _),
    is_level(After, Shrank).

with_right(false, Balance, Key, Value, Left, Right, t(Key, Value, Balance, Left, Right), false).
with_right(true, Balance, Key, Value, Left, Right, Tree, Shrank) :-
    lean_left(Balance, Key, Value, Left, Right, Tree),
    Tree = t(_, _, After, _, _),
    is_level(After, Shrank).
