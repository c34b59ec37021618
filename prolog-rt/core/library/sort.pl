% Sorting by a predicate.

:- module(sort, [predsort/3]).

:- meta_predicate predsort(3, +, -).

%!  predsort(:Compare, +List, -Sorted) is semidet.
%   Sorts by call(Compare, Order, A, B), which gives `<`, `>` or `=`. Of equal elements the first
%   is kept.
predsort(Compare, List, Sorted) :-
    '$skip_list'(Length, List, Tail),
    (   Tail \== []
    ->  '$must_be_list'(List)
    ;   Length =:= 0
    ->  Sorted = []
    ;   sort_first(Length, List, Compare, Result, _),
        Sorted = Result
    ).

sort_first(Count, List, Compare, Sorted, Rest) :-
    (   Count =:= 1
    ->  List = [Only|Rest],
        Sorted = [Only]
    ;   Half is Count >> 1,
        Others is Count - Half,
        sort_first(Half, List, Compare, Left, Middle),
        sort_first(Others, Middle, Compare, Right, Rest),
        merge(Left, Right, Compare, Sorted)
    ).

merge([], Right, _, Right).
merge([X|Xs], Right, Compare, Merged) :-
    merge_right(Right, X, Xs, Compare, Merged).

merge_right([], X, Xs, _, [X|Xs]).
merge_right([Y|Ys], X, Xs, Compare, Merged) :-
    call(Compare, Order, X, Y),
    !,
    (   Order == (<)
    ->  Merged = [X|Rest],
        merge(Xs, [Y|Ys], Compare, Rest)
    ;   Order == (>)
    ->  Merged = [Y|Rest],
        merge_right(Ys, X, Xs, Compare, Rest)
    ;   Order == (=),
        merge_right(Ys, X, Xs, Compare, Merged)
    ).
