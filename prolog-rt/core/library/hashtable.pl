% Hash tables with ground keys. They change in place, and backtracking undoes that.

:- module(hashtable,
          [ ht_del/3, ht_gen/3, ht_get/3, ht_is_hashtable/1, ht_keys/2, ht_new/1, ht_pairs/2,
            ht_put/3, ht_put/5, ht_put_new/3, ht_size/2, ht_update/4
          ]).

%!  ht_new(-Table) is det.
%!  ht_is_hashtable(@Term) is semidet.
%!  ht_size(+Table, -Count) is det.
%   Makes an empty table, tests for a table, and counts its keys.
ht_new(ht(0, Buckets)) :-
    empty_buckets(8, Buckets).
ht_is_hashtable(Term) :-
    subsumes_term(ht(_, _), Term).
ht_size(ht(Count, _), Count).

%!  ht_get(+Table, +Key, -Value) is semidet.
%   Key has Value.
ht_get(ht(_, Buckets), Key, Value) :-
    bucket(Buckets, Key, _, Pairs),
    memberchk(Key-Found, Pairs),
    Value = Found.

%!  ht_put(+Table, +Key, ?Value) is det.
%!  ht_put(+Table, +Key, ?Value, +IfNew, -Old) is det.
%!  ht_put_new(+Table, +Key, ?Value) is semidet.
%!  ht_update(+Table, +Key, ?Old, ?Value) is semidet.
%   Gives Key the Value in place of Old, or else IfNew. The last two want a new and a known key.
ht_put(Table, Key, Value) :-
    ht_put(Table, Key, Value, _, _).
ht_put(Table, Key, Value, IfNew, Old) :-
    (   ht_update(Table, Key, Found, Value)
    ->  Old = Found
    ;   Old = IfNew,
        add(Table, Key-Value)
    ).
ht_put_new(Table, Key, Value) :-
    \+ ht_get(Table, Key, _),
    add(Table, Key-Value).
ht_update(ht(_, Buckets), Key, Old, Value) :-
    bucket(Buckets, Key, Index, Pairs),
    selectchk(Key-Old, Pairs, Others),
    setarg(Index, Buckets, [Key-Value|Others]).

%!  ht_del(+Table, +Key, -Value) is semidet.
%   Removes Key, which had Value.
ht_del(Table, Key, Value) :-
    Table = ht(Count, Buckets),
    bucket(Buckets, Key, Index, Pairs),
    selectchk(Key-Value, Pairs, Others),
    setarg(Index, Buckets, Others),
    Fewer is Count - 1,
    setarg(1, Table, Fewer).

%!  ht_gen(+Table, ?Key, ?Value) is nondet.
%   Key has Value, in no particular order.
ht_gen(ht(_, Buckets), Key, Value) :-
    functor(Buckets, _, Size),
    between(1, Size, Index),
    arg(Index, Buckets, Pairs),
    member(Key-Value, Pairs).

%!  ht_pairs(?Table, ?Pairs) is det.
%!  ht_keys(+Table, -Keys) is det.
%   Lists the contents by key. An unbound Table is made from Pairs.
ht_pairs(Table, Pairs) :-
    (   var(Table)
    ->  must_be(list(pair), Pairs),
        ht_new(Table),
        pairs_keys_values(Pairs, Keys, Values),
        maplist(ht_put(Table), Keys, Values)
    ;   contents(Table, Unsorted),
        keysort(Unsorted, Pairs)
    ).
ht_keys(Table, Keys) :-
    contents(Table, Pairs),
    pairs_keys(Pairs, Unsorted),
    sort(Unsorted, Keys).

contents(ht(_, Buckets), Pairs) :-
    Buckets =.. [_|Lists],
    append(Lists, Pairs).

empty_buckets(Size, Buckets) :-
    length(Lists, Size),
    maplist(=([]), Lists),
    Buckets =.. [buckets|Lists].

bucket(Buckets, Key, Index, Pairs) :-
    term_hash(Key, Hash),
    functor(Buckets, _, Size),
    Index is Hash mod Size + 1,
    arg(Index, Buckets, Pairs).

add(Table, Pair) :-
    Table = ht(Count, Buckets),
    place(Buckets, Pair),
    More is Count + 1,
    setarg(1, Table, More),
    (   functor(Buckets, _, More)
    ->  contents(Table, Pairs),
        Size is 4 * More,
        empty_buckets(Size, Larger),
        maplist(place(Larger), Pairs),
        setarg(2, Table, Larger)
    ;   true
    ).

place(Buckets, Key-Value) :-
    bucket(Buckets, Key, Index, Pairs),
    setarg(Index, Buckets, [Key-Value|Pairs]).
