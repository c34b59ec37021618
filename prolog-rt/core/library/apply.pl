% Applying a goal to the elements of lists.
%
% Each loop has its first list as its first argument, where clause selection is cheapest.

:- module(apply,
          [ convlist/3, exclude/3, foldl/4, foldl/5, foldl/6, foldl/7, include/3, maplist/2,
            maplist/3, maplist/4, maplist/5, maplist/6, maplist/7, partition/4, partition/5,
            scanl/4, scanl/5, scanl/6, scanl/7
          ]).

:- meta_predicate
    include(1, +, -), exclude(1, +, -), partition(1, +, -, -), partition(2, +, -, -, -),
    convlist(2, +, -),
    maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?),
    maplist(4, ?, ?, ?, ?), maplist(5, ?, ?, ?, ?, ?), maplist(6, ?, ?, ?, ?, ?, ?),
    foldl(3, ?, +, -), foldl(4, ?, ?, +, -), foldl(5, ?, ?, ?, +, -),
    foldl(6, ?, ?, ?, ?, +, -), scanl(3, ?, +, -), scanl(4, ?, ?, +, -),
    scanl(5, ?, ?, ?, +, -), scanl(6, ?, ?, ?, ?, +, -).

%!  include(:Test, +List, -Included) is det.
%   Included is the elements of List that pass Test.
include(Test, List, Included) :-
    passing(List, Test, Included).

passing([], _, []).
passing([X|Xs], Test, Included) :-
    (   call(Test, X)
    ->  Included = [X|Rest]
    ;   Included = Rest
    ),
    passing(Xs, Test, Rest).

%!  exclude(:Test, +List, -Excluded) is det.
%   Excluded is the elements of List that fail Test.
exclude(Test, List, Excluded) :-
    failing(List, Test, Excluded).

failing([], _, []).
failing([X|Xs], Test, Excluded) :-
    (   call(Test, X)
    ->  Excluded = Rest
    ;   Excluded = [X|Rest]
    ),
    failing(Xs, Test, Rest).

%!  partition(:Test, +List, -Included, -Excluded) is det.
%   Divides List into the elements that pass Test and those that fail it.
partition(Test, List, Included, Excluded) :-
    divide(List, Test, Included, Excluded).

divide([], _, [], []).
divide([X|Xs], Test, Included, Excluded) :-
    (   call(Test, X)
    ->  Included = [X|Rest],
        divide(Xs, Test, Rest, Excluded)
    ;   Excluded = [X|Rest],
        divide(Xs, Test, Included, Rest)
    ).

%!  partition(:Compare, +List, -Less, -Equal, -Greater) is nondet.
%   Divides List by whether call(Compare, Element, Order) gives `<`, `=` or `>`.
partition(Compare, List, Less, Equal, Greater) :-
    divide(List, Compare, Less, Equal, Greater).

divide([], _, [], [], []).
divide([X|Xs], Compare, Less, Equal, Greater) :-
    call(Compare, X, Order),
    (   Order == (<)
    ->  Less = [X|Rest],
        divide(Xs, Compare, Rest, Equal, Greater)
    ;   Order == (=)
    ->  Equal = [X|Rest],
        divide(Xs, Compare, Less, Rest, Greater)
    ;   Order == (>)
    ->  Greater = [X|Rest],
        divide(Xs, Compare, Less, Equal, Rest)
    ;   '$wrong_type'(oneof([<, =, >]), Order)
    ).

%!  convlist(:Goal, +List, -Converted) is det.
%   As maplist/3, leaving out the elements for which Goal fails.
convlist(Goal, List, Converted) :-
    convert(List, Goal, Converted).

convert([], _, []).
convert([X|Xs], Goal, Converted) :-
    (   call(Goal, X, Y)
    ->  Converted = [Y|Rest]
    ;   Converted = Rest
    ),
    convert(Xs, Goal, Rest).

%!  maplist(:Goal, ?List1) is nondet.
%   Goal holds for each element of the list.
maplist(Goal, Xs) :-
    map(Xs, Goal).

map([], _).
map([X|Xs], Goal) :-
    call(Goal, X),
    map(Xs, Goal).

%!  maplist(:Goal, ?List1, ?List2) is nondet.
%   Goal holds for the elements at each position of the lists.
maplist(Goal, Xs, Ys) :-
    map(Xs, Ys, Goal).

map([], [], _).
map([X|Xs], [Y|Ys], Goal) :-
    call(Goal, X, Y),
    map(Xs, Ys, Goal).

%!  maplist(:Goal, ?List1, ?List2, ?List3) is nondet.
%   Goal holds for the elements at each position of the lists.
maplist(Goal, Xs, Ys, Zs) :-
    map(Xs, Ys, Zs, Goal).

map([], [], [], _).
map([X|Xs], [Y|Ys], [Z|Zs], Goal) :-
    call(Goal, X, Y, Z),
    map(Xs, Ys, Zs, Goal).

%!  maplist(:Goal, ?List1, ?List2, ?List3, ?List4) is nondet.
%   Goal holds for the elements at each position of the lists.
maplist(Goal, Xs, Ys, Zs, Us) :-
    map(Xs, Ys, Zs, Us, Goal).

map([], [], [], [], _).
map([X|Xs], [Y|Ys], [Z|Zs], [U|Us], Goal) :-
    call(Goal, X, Y, Z, U),
    map(Xs, Ys, Zs, Us, Goal).

%!  maplist(:Goal, ?List1, ?List2, ?List3, ?List4, ?List5) is nondet.
%   Goal holds for the elements at each position of the lists.
maplist(Goal, Xs, Ys, Zs, Us, Vs) :-
    map(Xs, Ys, Zs, Us, Vs, Goal).

map([], [], [], [], [], _).
map([X|Xs], [Y|Ys], [Z|Zs], [U|Us], [V|Vs], Goal) :-
    call(Goal, X, Y, Z, U, V),
    map(Xs, Ys, Zs, Us, Vs, Goal).

%!  maplist(:Goal, ?List1, ?List2, ?List3, ?List4, ?List5, ?List6) is nondet.
%   Goal holds for the elements at each position of the lists.
maplist(Goal, Xs, Ys, Zs, Us, Vs, Ws) :-
    map(Xs, Ys, Zs, Us, Vs, Ws, Goal).

map([], [], [], [], [], [], _).
map([X|Xs], [Y|Ys], [Z|Zs], [U|Us], [V|Vs], [W|Ws], Goal) :-
    call(Goal, X, Y, Z, U, V, W),
    map(Xs, Ys, Zs, Us, Vs, Ws, Goal).

%!  foldl(:Goal, ?List1, +Start, -End) is nondet.
%   Threads a state through call(Goal, Element, Before, After), from the left.
foldl(Goal, Xs, Start, End) :-
    fold(Xs, Goal, Start, End).

fold([], _, End, End).
fold([X|Xs], Goal, Before, End) :-
    call(Goal, X, Before, After),
    fold(Xs, Goal, After, End).

%!  foldl(:Goal, ?List1, ?List2, +Start, -End) is nondet.
%   As foldl/4, over 2 lists.
foldl(Goal, Xs, Ys, Start, End) :-
    fold(Xs, Ys, Goal, Start, End).

fold([], [], _, End, End).
fold([X|Xs], [Y|Ys], Goal, Before, End) :-
    call(Goal, X, Y, Before, After),
    fold(Xs, Ys, Goal, After, End).

%!  foldl(:Goal, ?List1, ?List2, ?List3, +Start, -End) is nondet.
%   As foldl/4, over 3 lists.
foldl(Goal, Xs, Ys, Zs, Start, End) :-
    fold(Xs, Ys, Zs, Goal, Start, End).

fold([], [], [], _, End, End).
fold([X|Xs], [Y|Ys], [Z|Zs], Goal, Before, End) :-
    call(Goal, X, Y, Z, Before, After),
    fold(Xs, Ys, Zs, Goal, After, End).

%!  foldl(:Goal, ?List1, ?List2, ?List3, ?List4, +Start, -End) is nondet.
%   As foldl/4, over 4 lists.
foldl(Goal, Xs, Ys, Zs, Us, Start, End) :-
    fold(Xs, Ys, Zs, Us, Goal, Start, End).

fold([], [], [], [], _, End, End).
fold([X|Xs], [Y|Ys], [Z|Zs], [U|Us], Goal, Before, End) :-
    call(Goal, X, Y, Z, U, Before, After),
    fold(Xs, Ys, Zs, Us, Goal, After, End).

%!  scanl(:Goal, ?List1, +Start, -States) is nondet.
%   As foldl/4, giving every state from Start on.
scanl(Goal, Xs, Start, [Start|States]) :-
    scan(Xs, Goal, Start, States).

scan([], _, _, []).
scan([X|Xs], Goal, Before, [After|States]) :-
    call(Goal, X, Before, After),
    scan(Xs, Goal, After, States).

%!  scanl(:Goal, ?List1, ?List2, +Start, -States) is nondet.
%   As foldl/5, giving every state from Start on.
scanl(Goal, Xs, Ys, Start, [Start|States]) :-
    scan(Xs, Ys, Goal, Start, States).

scan([], [], _, _, []).
scan([X|Xs], [Y|Ys], Goal, Before, [After|States]) :-
    call(Goal, X, Y, Before, After),
    scan(Xs, Ys, Goal, After, States).

%!  scanl(:Goal, ?List1, ?List2, ?List3, +Start, -States) is nondet.
%   As foldl/6, giving every state from Start on.
scanl(Goal, Xs, Ys, Zs, Start, [Start|States]) :-
    scan(Xs, Ys, Zs, Goal, Start, States).

scan([], [], [], _, _, []).
scan([X|Xs], [Y|Ys], [Z|Zs], Goal, Before, [After|States]) :-
    call(Goal, X, Y, Z, Before, After),
    scan(Xs, Ys, Zs, Goal, After, States).

%!  scanl(:Goal, ?List1, ?List2, ?List3, ?List4, +Start, -States) is nondet.
%   As foldl/7, giving every state from Start on.
scanl(Goal, Xs, Ys, Zs, Us, Start, [Start|States]) :-
    scan(Xs, Ys, Zs, Us, Goal, Start, States).

scan([], [], [], [], _, _, []).
scan([X|Xs], [Y|Ys], [Z|Zs], [U|Us], Goal, Before, [After|States]) :-
    call(Goal, X, Y, Z, U, Before, After),
    scan(Xs, Ys, Zs, Us, Goal, After, States).
