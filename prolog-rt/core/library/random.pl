% Random numbers and choices. set_random/1 seeds them.

:- module(random,
          [ getrand/1, maybe/0, maybe/1, maybe/2, random/1, random/3, random_between/3,
            random_member/2, random_numlist/4, random_perm2/4, random_permutation/2,
            random_select/3, random_subseq/3, randseq/3, randset/3, setrand/1
          ]).

%!  random(-Float) is det.
%   Float is between 0 and 1, and neither.
random(Float) :-
    Float is random_float.

%!  random_between(+Low, +High, -Integer) is semidet.
%   Integer is from Low to High.
random_between(Low, High, Integer) :-
    '$must_be_integer'(Low),
    '$must_be_integer'(High),
    Low =< High,
    Integer is Low + random(High - Low + 1).

%!  random(+Low, +High, -Number) is det.
%   Number is at least Low and less than High. It is an integer if both are.
random(Low, High, Number) :-
    (   integer(Low),
        integer(High)
    ->  Number is Low + random(High - Low)
    ;   \+ number(Low)
    ->  '$wrong_type'(number, Low)
    ;   \+ number(High)
    ->  '$wrong_type'(number, High)
    ;   Number is Low + (High - Low) * random_float
    ).

%!  getrand(-State) is det.
%   State is the generator's state.
getrand(State) :-
    random_property(state(State)).

%!  setrand(+State) is det.
%   Puts back a state from getrand/1.
setrand(State) :-
    set_random(state(State)).

%!  maybe is semidet.
%   Succeeds half of the time.
maybe :-
    random(2) =:= 0.

%!  maybe(+Probability) is semidet.
%   Succeeds with that probability.
maybe(Probability) :-
    (   number(Probability),
        Probability >= 0,
        Probability =< 1
    ->  random_float < Probability
    ;   '$wrong_type'(between(0.0, 1.0), Probability)
    ).

%!  maybe(+K, +N) is semidet.
%   Succeeds K times in N.
maybe(K, N) :-
    '$must_be_integer'(K),
    '$must_be_integer'(N),
    (   0 =< K,
        K =< N
    ->  random(N) < K
    ;   throw(error(domain_error(not_less_than_zero, N-K), _))
    ).

%!  random_perm2(?A, ?B, ?X, ?Y) is semidet.
%   X and Y are A and B in either order.
random_perm2(A, B, X, Y) :-
    (   maybe
    ->  X-Y = A-B
    ;   X-Y = B-A
    ).

%!  random_member(-Element, +List) is semidet.
%   Element is one of List.
random_member(Element, List) :-
    '$must_be_list'(List),
    length(List, Length),
    random_between(1, Length, Index),
    nth1(Index, List, Element).

%!  random_select(?Element, ?List, ?Rest) is semidet.
%   Rest is List without Element, which is at any place. One of the two is a proper list.
random_select(Element, List, Rest) :-
    (   proper_length(List, Length)
    ->  true
    ;   '$must_be_list'(Rest),
        length([_|Rest], Length)
    ),
    random_between(1, Length, Index),
    nth1(Index, List, Element, Rest).

%!  random_subseq(?List, ?Chosen, ?Rest) is semidet.
%   Chosen and Rest divide List between them, in order. Either List or both are proper lists.
random_subseq(List, Chosen, Rest) :-
    (   is_list(List)
    ->  partition(by_chance(0.5), List, Some, Others),
        Chosen-Rest = Some-Others
    ;   '$must_be_list'(Chosen),
        '$must_be_list'(Rest),
        length(Chosen, Count),
        length(Rest, OtherCount),
        interleave(Count, OtherCount, Chosen, Rest, List)
    ).

by_chance(Probability, _) :-
    maybe(Probability).

interleave(Count, OtherCount, Chosen, Rest, List) :-
    (   Count =:= 0
    ->  List = Rest
    ;   random(Count + OtherCount) < Count
    ->  Chosen = [Element|Others],
        List = [Element|Later],
        Left is Count - 1,
        interleave(Left, OtherCount, Others, Rest, Later)
    ;   Rest = [Element|Others],
        List = [Element|Later],
        Left is OtherCount - 1,
        interleave(Count, Left, Chosen, Others, Later)
    ).

%!  random_numlist(+Probability, +Low, +High, -List) is det.
%   List has each integer from Low to High with that probability.
random_numlist(Probability, Low, High, List) :-
    findall(Integer, ( between(Low, High, Integer), maybe(Probability) ), List).

%!  random_permutation(?List, ?Permuted) is det.
%   Permuted is List in any order. One of the two is a proper list.
random_permutation(List, Permuted) :-
    (   \+ is_list(List),
        is_list(Permuted)
    ->  shuffle(Permuted, List)
    ;   '$must_be_list'(List),
        shuffle(List, Permuted)
    ).

shuffle(List, Shuffled) :-
    map_list_to_pairs(random_key, List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

random_key(_, Key) :-
    Key is random(1 << 59).

%!  randset(+Count, +Max, -Set) is semidet.
%   Set is Count different integers from 1 to Max, in ascending order.
randset(Count, Max, Set) :-
    '$must_be_integer'(Count),
    '$must_be_integer'(Max),
    0 =< Count,
    Count =< Max,
    First is Max - Count + 1,
    sample(First, Max, t, Chosen),
    assoc_to_keys(Chosen, Set).

% Floyd's sampling: one draw for each element, however large the range.
sample(Top, Max, Before, Chosen) :-
    (   Top > Max
    ->  Chosen = Before
    ;   Drawn is 1 + random(Top),
        (   get_assoc(Drawn, Before, _)
        ->  put_assoc(Top, Before, true, After)
        ;   put_assoc(Drawn, Before, true, After)
        ),
        Next is Top + 1,
        sample(Next, Max, After, Chosen)
    ).

%!  randseq(+Count, +Max, -List) is semidet.
%   List is Count different integers from 1 to Max, in any order.
randseq(Count, Max, List) :-
    randset(Count, Max, Set),
    shuffle(Set, List).
