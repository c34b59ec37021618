% List manipulation.

:- module(lists,
          [ append/2, append/3, clumped/2, delete/3, delete_nth0/3, delete_nth1/3, flatten/2,
            intersection/3, is_set/1, last/2, list_to_set/2, max_list/2, max_member/2,
            max_member/3, member/2, min_list/2, min_member/2, min_member/3, nextto/3, nth0/3,
            nth0/4, nth1/3, nth1/4, numlist/3, permutation/2, prefix/2, proper_length/2,
            reverse/2, same_length/2, select/3, select/4, selectchk/3, selectchk/4, subseq/3,
            subset/2, subtract/3, sum_list/2, sumlist/2, union/3
          ]).

:- meta_predicate max_member(2, -, +), min_member(2, -, +).

%!  member(?Element, ?List) is nondet.
%   Element is in List. The last element leaves no choice point.
member(Element, [First|Rest]) :-
    member_from(Rest, First, Element).

member_from(_, Element, Element).
member_from([Next|Rest], _, Element) :-
    member_from(Rest, Next, Element).

%!  append(?Front, ?Back, ?List) is nondet.
%   List is Front followed by Back.
append([], List, List).
append([Element|Front], Back, [Element|List]) :-
    append(Front, Back, List).

%!  append(+Lists, ?List) is nondet.
%   List is the concatenation of Lists.
append(Lists, List) :-
    '$must_be_list'(Lists),
    append_all(Lists, List).

append_all([], []).
append_all([Front|Lists], List) :-
    append(Front, Back, List),
    append_all(Lists, Back).

%!  prefix(?Prefix, ?List) is nondet.
%   List starts with Prefix.
prefix(Prefix, List) :-
    append(Prefix, _, List).

%!  select(?Element, ?List, ?Rest) is nondet.
%   Rest is List without one occurrence of Element.
select(Element, [First|Others], Rest) :-
    select_from(Others, First, Element, Rest).

select_from(Rest, Element, Element, Rest).
select_from([Next|Others], Skipped, Element, [Skipped|Rest]) :-
    select_from(Others, Next, Element, Rest).

%!  selectchk(?Element, ?List, ?Rest) is semidet.
%   Rest is List without the first element that unifies with Element.
selectchk(Element, List, Rest) :-
    select(Element, List, Found),
    !,
    Rest = Found.

%!  select(?Old, ?OldList, ?New, ?NewList) is nondet.
%   The lists differ in one place, which holds Old in one and New in the other.
select(Old, OldList, New, NewList) :-
    replace(OldList, Old, New, NewList).

replace([Old|Rest], Old, New, [New|Rest]).
replace([Kept|OldList], Old, New, [Kept|NewList]) :-
    replace(OldList, Old, New, NewList).

%!  selectchk(?Old, ?OldList, ?New, ?NewList) is semidet.
%   The first answer of select/4.
selectchk(Old, OldList, New, NewList) :-
    replace(OldList, Old, New, NewList),
    !.

%!  nextto(?First, ?Second, ?List) is nondet.
%   Second directly follows First in List.
nextto(First, Second, [First, Second|_]).
nextto(First, Second, [_|List]) :-
    nextto(First, Second, List).

%!  delete(+List, @Pattern, -Rest) is det.
%   Rest is List without the elements that unify with Pattern. Nothing is bound.
delete([], _, []).
delete([Element|List], Pattern, Rest) :-
    (   Element \= Pattern
    ->  Rest = [Element|Others],
        delete(List, Pattern, Others)
    ;   delete(List, Pattern, Rest)
    ).

%!  nth0(?Index, ?List, ?Element) is nondet.
%   Element is at Index of List, counted from 0.
nth0(Index, List, Element) :-
    nth(Index, 0, List, Element).

%!  nth1(?Index, ?List, ?Element) is nondet.
%   Element is at Index of List, counted from 1.
nth1(Index, List, Element) :-
    nth(Index, 1, List, Element).

nth(Index, Base, List, Element) :-
    (   integer(Index)
    ->  Skipped is Index - Base,
        Skipped >= 0,
        element_after(Skipped, List, Element)
    ;   var(Index)
    ->  List = [First|Rest],
        position_from(Rest, First, Element, Base, Index)
    ;   throw(error(type_error(integer, Index), _))
    ).

element_after(Skipped, [First|Rest], Element) :-
    (   Skipped =:= 0
    ->  Element = First
    ;   Left is Skipped - 1,
        element_after(Left, Rest, Element)
    ).

position_from(_, Element, Element, Index, Index).
position_from([Next|Rest], _, Element, Here, Index) :-
    After is Here + 1,
    position_from(Rest, Next, Element, After, Index).

%!  nth0(?Index, ?List, ?Element, ?Rest) is nondet.
%   Element is at Index of List, counted from 0, and Rest is the other elements.
nth0(Index, List, Element, Rest) :-
    nth(Index, 0, nonneg, List, Element, Rest).

%!  nth1(?Index, ?List, ?Element, ?Rest) is nondet.
%   Element is at Index of List, counted from 1, and Rest is the other elements.
nth1(Index, List, Element, Rest) :-
    nth(Index, 1, positive_integer, List, Element, Rest).

nth(Index, Base, Type, List, Element, Rest) :-
    (   integer(Index),
        Index >= Base
    ->  Skipped is Index - Base,
        remove_after(Skipped, List, Element, Rest)
    ;   var(Index)
    ->  remove_any(List, Element, Rest, Base, Index)
    ;   throw(error(type_error(Type, Index), _))
    ).

remove_after(Skipped, [First|List], Element, Rest) :-
    (   Skipped =:= 0
    ->  Element = First,
        Rest = List
    ;   Rest = [First|Others],
        Left is Skipped - 1,
        remove_after(Left, List, Element, Others)
    ).

remove_any([Element|Rest], Element, Rest, Index, Index).
remove_any([Skipped|List], Element, [Skipped|Rest], Here, Index) :-
    After is Here + 1,
    remove_any(List, Element, Rest, After, Index).

%!  delete_nth0(?Index, ?List, ?Rest) is nondet.
%   Rest is List without the element at Index, counted from 0.
delete_nth0(Index, List, Rest) :-
    nth0(Index, List, _, Rest).

%!  delete_nth1(?Index, ?List, ?Rest) is nondet.
%   Rest is List without the element at Index, counted from 1.
delete_nth1(Index, List, Rest) :-
    nth1(Index, List, _, Rest).

%!  last(?List, ?Last) is nondet.
%   Last is the last element of List.
last([First|Rest], Last) :-
    last_from(Rest, First, Last).

last_from([], Last, Last).
last_from([Next|Rest], _, Last) :-
    last_from(Rest, Next, Last).

%!  proper_length(@List, -Length) is semidet.
%   List is a proper list of Length elements.
proper_length(List, Length) :-
    '$skip_list'(Known, List, Tail),
    Tail == [],
    Length = Known.

%!  same_length(?List, ?Other) is nondet.
%   The lists have as many elements.
same_length([], []).
same_length([_|List], [_|Other]) :-
    same_length(List, Other).

%!  reverse(?List, ?Reversed) is nondet.
%   Reversed has the elements of List, last first. It terminates if either is a proper list.
reverse(List, Reversed) :-
    (   nonvar(Reversed),
        is_list(Reversed)
    ->  same_length(Reversed, List)
    ;   true
    ),
    reverse_onto(List, [], Reversed).

reverse_onto([], Reversed, Reversed).
reverse_onto([Element|List], Earlier, Reversed) :-
    reverse_onto(List, [Element|Earlier], Reversed).

%!  permutation(?List, ?Permuted) is nondet.
%   Permuted has the elements of List in some order.
permutation(List, Permuted) :-
    list_or_partial(List),
    list_or_partial(Permuted),
    (   is_list(Permuted)
    ->  same_length(Permuted, List)
    ;   same_length(List, Permuted)
    ),
    permute(List, Permuted).

list_or_partial(List) :-
    '$skip_list'(_, List, Tail),
    (   ( var(Tail) ; Tail == [] )
    ->  true
    ;   throw(error(type_error(list, List), _))
    ).

permute([], []).
permute([First|Others], [Element|Permuted]) :-
    select_from(Others, First, Element, Rest),
    permute(Rest, Permuted).

%!  subseq(?List, ?Chosen, ?Rest) is nondet.
%   Chosen and Rest divide the elements of List between them, each in order.
subseq([], [], []).
subseq([Element|List], Chosen, [Element|Rest]) :-
    subseq(List, Chosen, Rest).
subseq([Element|List], [Element|Chosen], Rest) :-
    subseq(List, Chosen, Rest).

%!  flatten(@Nested, -List) is det.
%   List has the leaves of Nested, a list of lists to any depth.
flatten(Nested, List) :-
    leaves(Nested, Leaves, []),
    List = Leaves.

leaves(Term, Leaves, Rest) :-
    (   var(Term)
    ->  Leaves = [Term|Rest]
    ;   Term = [First|Others]
    ->  leaves(First, Leaves, Later),
        leaves(Others, Later, Rest)
    ;   Term == []
    ->  Leaves = Rest
    ;   Leaves = [Term|Rest]
    ).

%!  clumped(+Elements, -Pairs) is det.
%   Pairs has Element-Count for each run of identical elements.
clumped([], []).
clumped([Element|Elements], [Element-Count|Pairs]) :-
    run_length(Elements, Element, 1, Count, Rest),
    clumped(Rest, Pairs).

run_length(Elements, Element, Seen, Count, Rest) :-
    (   Elements = [Next|Others],
        Next == Element
    ->  More is Seen + 1,
        run_length(Others, Element, More, Count, Rest)
    ;   Count = Seen,
        Rest = Elements
    ).

%!  max_member(-Max, +List) is semidet.
%   Max is the last element of List in the standard order of terms.
max_member(Max, List) :-
    '$must_be_list'(List),
    List = [First|Rest],
    latest(Rest, First, Max).

latest([], Max, Max).
latest([Element|List], Best, Max) :-
    (   Element @> Best
    ->  latest(List, Element, Max)
    ;   latest(List, Best, Max)
    ).

%!  min_member(-Min, +List) is semidet.
%   Min is the first element of List in the standard order of terms.
min_member(Min, List) :-
    '$must_be_list'(List),
    List = [First|Rest],
    earliest(Rest, First, Min).

earliest([], Min, Min).
earliest([Element|List], Best, Min) :-
    (   Element @< Best
    ->  earliest(List, Element, Min)
    ;   earliest(List, Best, Min)
    ).

%!  max_member(:AtMost, -Max, +List) is semidet.
%   Max is the largest element of List, where AtMost compares like `@=<`.
max_member(AtMost, Max, List) :-
    '$must_be_list'(List),
    List = [First|Rest],
    largest(Rest, AtMost, First, Max).

largest([], _, Max, Max).
largest([Element|List], AtMost, Best, Max) :-
    (   call(AtMost, Element, Best)
    ->  largest(List, AtMost, Best, Max)
    ;   largest(List, AtMost, Element, Max)
    ).

%!  min_member(:AtMost, -Min, +List) is semidet.
%   Min is the smallest element of List, where AtMost compares like `@=<`.
min_member(AtMost, Min, List) :-
    '$must_be_list'(List),
    List = [First|Rest],
    smallest(Rest, AtMost, First, Min).

smallest([], _, Min, Min).
smallest([Element|List], AtMost, Best, Min) :-
    (   call(AtMost, Best, Element)
    ->  smallest(List, AtMost, Best, Min)
    ;   smallest(List, AtMost, Element, Min)
    ).

%!  sum_list(+Numbers, -Sum) is det.
%   Sum is the sum of Numbers.
sum_list(Numbers, Sum) :-
    sum_from(Numbers, 0, Sum).

%!  sumlist(+Numbers, -Sum) is det.
%   The older name of sum_list/2.
sumlist(Numbers, Sum) :-
    sum_from(Numbers, 0, Sum).

sum_from([], Sum, Sum).
sum_from([Number|Numbers], Earlier, Sum) :-
    Next is Earlier + Number,
    sum_from(Numbers, Next, Sum).

%!  max_list(+Numbers, -Max) is semidet.
%   Max is the largest of Numbers.
max_list([First|Numbers], Max) :-
    max_from(Numbers, First, Max).

max_from([], Max, Max).
max_from([Number|Numbers], Best, Max) :-
    Next is max(Best, Number),
    max_from(Numbers, Next, Max).

%!  min_list(+Numbers, -Min) is semidet.
%   Min is the smallest of Numbers.
min_list([First|Numbers], Min) :-
    min_from(Numbers, First, Min).

min_from([], Min, Min).
min_from([Number|Numbers], Best, Min) :-
    Next is min(Best, Number),
    min_from(Numbers, Next, Min).

%!  numlist(+Low, +High, -List) is semidet.
%   List is the integers from Low to High. It fails if there are none.
numlist(Low, High, List) :-
    (   integer(Low),
        integer(High)
    ->  Low =< High,
        count_up(Low, High, List)
    ;   '$must_be_integer'(Low),
        '$must_be_integer'(High)
    ).

count_up(Low, High, [Low|List]) :-
    (   Low < High
    ->  Next is Low + 1,
        count_up(Next, High, List)
    ;   List = []
    ).

%!  is_set(@List) is semidet.
%   List is a proper list in which no two elements are identical.
is_set(List) :-
    proper_length(List, Length),
    sort(List, Sorted),
    proper_length(Sorted, Length).

%!  list_to_set(+List, -Set) is det.
%   Set is List without the elements that are identical to an earlier one.
list_to_set(List, Set) :-
    '$must_be_list'(List),
    numbered(List, 0, Pairs),
    sort(1, @<, Pairs, Firsts),
    sort(2, @<, Firsts, InOrder),
    pairs_keys(InOrder, Set).

numbered([], _, []).
numbered([Element|List], Index, [Element-Index|Pairs]) :-
    Next is Index + 1,
    numbered(List, Next, Pairs).

%!  intersection(+List, +Other, -Common) is det.
%   Common is the elements of List that unify with one of Other.
intersection([], _, []).
intersection([Element|List], Other, Common) :-
    (   memberchk(Element, Other)
    ->  Common = [Element|Rest],
        intersection(List, Other, Rest)
    ;   intersection(List, Other, Common)
    ).

%!  union(+List, +Other, -Union) is det.
%   Union is the elements of List that unify with none of Other, followed by Other.
union([], Union, Union).
union([Element|List], Other, Union) :-
    (   memberchk(Element, Other)
    ->  union(List, Other, Union)
    ;   Union = [Element|Rest],
        union(List, Other, Rest)
    ).

%!  subtract(+List, +Other, -Rest) is det.
%   Rest is the elements of List that unify with none of Other.
subtract([], _, []).
subtract([Element|List], Other, Rest) :-
    (   memberchk(Element, Other)
    ->  subtract(List, Other, Rest)
    ;   Rest = [Element|Others],
        subtract(List, Other, Others)
    ).

%!  subset(+List, +Other) is semidet.
%   Each element of List unifies with one of Other.
subset([], _).
subset([Element|List], Other) :-
    memberchk(Element, Other),
    subset(List, Other).
