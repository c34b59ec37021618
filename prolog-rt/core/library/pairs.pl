% Lists of Key-Value pairs.

:- module(pairs,
          [ group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys/2, pairs_keys_values/3,
            pairs_values/2, transpose_pairs/2
          ]).

:- meta_predicate map_list_to_pairs(2, +, -).

%!  pairs_keys_values(?Pairs, ?Keys, ?Values) is nondet.
%   Pairs joins Keys and Values. It is deterministic if any of them is a proper list.
pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs)
    ->  split(Pairs, Keys, Values)
    ;   nonvar(Keys)
    ->  join_keys(Keys, Values, Pairs)
    ;   join_values(Values, Keys, Pairs)
    ).

split([], [], []).
split([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    split(Pairs, Keys, Values).

join_keys([], [], []).
join_keys([Key|Keys], [Value|Values], [Key-Value|Pairs]) :-
    join_keys(Keys, Values, Pairs).

join_values([], [], []).
join_values([Value|Values], [Key|Keys], [Key-Value|Pairs]) :-
    join_values(Values, Keys, Pairs).

%!  pairs_keys(?Pairs, ?Keys) is nondet.
%   Keys are the keys of Pairs.
pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :-
    pairs_keys(Pairs, Keys).

%!  pairs_values(?Pairs, ?Values) is nondet.
%   Values are the values of Pairs.
pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :-
    pairs_values(Pairs, Values).

%!  group_pairs_by_key(+Pairs, -Groups) is det.
%   Groups has Key-Values for each run of pairs with identical keys.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$same_key'(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

%!  transpose_pairs(+Pairs, -Transposed) is det.
%   Transposed has Value-Key for each pair, sorted by its new key.
transpose_pairs(Pairs, Transposed) :-
    flip(Pairs, Flipped),
    keysort(Flipped, Transposed).

flip([], []).
flip([Key-Value|Pairs], [Value-Key|Flipped]) :-
    flip(Pairs, Flipped).

%!  map_list_to_pairs(:KeyOf, +List, -Pairs) is nondet.
%   Pairs has Key-Element for each element, where call(KeyOf, Element, Key) holds.
map_list_to_pairs(KeyOf, List, Pairs) :-
    keyed(List, KeyOf, Pairs).

keyed([], _, []).
keyed([Element|List], KeyOf, [Key-Element|Pairs]) :-
    call(KeyOf, Element, Key),
    keyed(List, KeyOf, Pairs).
