% A red-black tree filled with pseudo-random keys: deep patterns, comparison and much garbage.

insert(Key, Tree, node(black, Left, Root, Right)) :- add(Tree, Key, node(_, Left, Root, Right)).

add(leaf, Key, node(red, leaf, Key, leaf)).
add(node(Colour, Left, Here, Right), Key, Tree) :-
    compare(Order, Key, Here),
    add(Order, Colour, Left, Here, Right, Key, Tree).

add(=, Colour, Left, Here, Right, _, node(Colour, Left, Here, Right)).
add(<, Colour, Left, Here, Right, Key, Tree) :- add(Left, Key, New), balance(Colour, New, Here, Right, Tree).
add(>, Colour, Left, Here, Right, Key, Tree) :- add(Right, Key, New), balance(Colour, Left, Here, New, Tree).

balance(black, node(red, node(red, A, X, B), Y, C), Z, D, Tree) :- !, lifted(A, X, B, Y, C, Z, D, Tree).
balance(black, node(red, A, X, node(red, B, Y, C)), Z, D, Tree) :- !, lifted(A, X, B, Y, C, Z, D, Tree).
balance(black, A, X, node(red, node(red, B, Y, C), Z, D), Tree) :- !, lifted(A, X, B, Y, C, Z, D, Tree).
balance(black, A, X, node(red, B, Y, node(red, C, Z, D)), Tree) :- !, lifted(A, X, B, Y, C, Z, D, Tree).
balance(Colour, Left, Key, Right, node(Colour, Left, Key, Right)).

lifted(A, X, B, Y, C, Z, D, node(red, node(black, A, X, B), Y, node(black, C, Z, D))).

fill(0, _, Tree, Tree) :- !.
fill(Count, Seed, Tree0, Tree) :-
    Key is (Seed * 75 + 74) mod 65537,
    insert(Key, Tree0, Tree1),
    Rest is Count - 1,
    fill(Rest, Key, Tree1, Tree).

shape(leaf, 0, 0).
shape(node(_, Left, _, Right), Size, Height) :-
    shape(Left, LeftSize, LeftHeight),
    shape(Right, RightSize, RightHeight),
    Size is LeftSize + RightSize + 1,
    Height is max(LeftHeight, RightHeight) + 1.

top :- fill(10000, 1, leaf, Tree), shape(Tree, 10000, _).

main :-
    fill(10000, 1, leaf, Tree), shape(Tree, Size, Height),
    format("~d keys, height ~d~n", [Size, Height]).
