% Maps whose keys are terms up to the names of their variables, and which backtracking leaves alone.
%
% An entry is a clause that is found by the digest of its trie and its key.

:- module('$tries',
          [ trie_new/1, trie_destroy/1, is_trie/1, current_trie/1, trie_insert/2, trie_insert/3,
            trie_insert/4, trie_update/3, trie_lookup/3, trie_delete/3, trie_gen/2, trie_gen/3,
            trie_gen_compiled/2, trie_gen_compiled/3, trie_term/2, trie_property/2
          ]).

% The Value of entry(Digest, Number, Key, Value) is value(Term), or `none` for a key alone.
:- dynamic trie/1, entry/4.
:- '$for_all_threads'((trie/1, entry/4)).

%!  trie_new(-Trie) is det.
%   Trie is new and empty. It lasts until it is destroyed.
trie_new('$trie'(Number)) :-
    flag('$tries', Number, Number + 1),
    assertz(trie(Number)).

%!  trie_destroy(+Trie) is det.
%   Removes Trie with its entries.
trie_destroy(Trie) :-
    number_of(Trie, Number),
    retractall(trie(Number)),
    retractall(entry(_, Number, _, _)).

%!  is_trie(@Term) is semidet.
%   Term is a trie that has not been destroyed.
is_trie(Term) :-
    ground(Term),
    Term = '$trie'(Number),
    trie(Number),
    !.

%!  current_trie(?Trie) is nondet.
%   Trie exists.
current_trie('$trie'(Number)) :-
    trie(Number).

%!  trie_insert(+Trie, +Key) is semidet.
%!  trie_insert(+Trie, +Key, +Value) is semidet.
%!  trie_insert(+Trie, +Key, +Value, -Handle) is semidet.
%   Adds an entry. It fails if that is there already, and another value for Key is an error.
trie_insert(Trie, Key) :-
    insert(Trie, Key, none, _).

trie_insert(Trie, Key, Value) :-
    insert(Trie, Key, value(Value), _).

trie_insert(Trie, Key, Value, Handle) :-
    insert(Trie, Key, value(Value), Handle).

insert(Trie, Key, Value, Digest) :-
    digest(Trie, Key, Number, Digest),
    (   entry(Digest, _, _, Old)
    ->  Old \=@= Value,
        permission_error(modify, trie_key, Key)
    ;   add(Digest, Number, Key, Value)
    ).

% A key shares no variable with its value.
add(Digest, Number, Key, Value) :-
    copy_term(Value, Copy),
    assertz(entry(Digest, Number, Key, Copy)).

%!  trie_update(+Trie, +Key, +Value) is det.
%   Gives Key this Value, whether or not it had one.
trie_update(Trie, Key, Value) :-
    digest(Trie, Key, Number, Digest),
    retractall(entry(Digest, _, _, _)),
    add(Digest, Number, Key, value(Value)).

%!  trie_lookup(+Trie, +Key, -Value) is semidet.
%   A variant of Key has this Value.
trie_lookup(Trie, Key, Value) :-
    digest(Trie, Key, _, Digest),
    once(entry(Digest, _, _, Stored)),
    stored_value(Stored, Value).

stored_value(value(Value), Value).
stored_value(none, _).

%!  trie_delete(+Trie, +Key, ?Value) is semidet.
%   Removes the entry for a variant of Key, if it has this Value.
trie_delete(Trie, Key, Value) :-
    trie_lookup(Trie, Key, Value),
    digest(Trie, Key, _, Digest),
    retractall(entry(Digest, _, _, _)).

%!  trie_gen(+Trie, ?Key) is nondet.
%!  trie_gen(+Trie, ?Key, ?Value) is nondet.
%!  trie_gen_compiled(+Trie, ?Key) is nondet.
%!  trie_gen_compiled(+Trie, ?Key, ?Value) is nondet.
%   Key and Value unify with those of an entry.
trie_gen(Trie, Key) :-
    trie_gen(Trie, Key, _).

trie_gen(Trie, Key, Value) :-
    number_of(Trie, Number),
    entry(_, Number, Key, Stored),
    stored_value(Stored, Value).

trie_gen_compiled(Trie, Key) :- trie_gen(Trie, Key).
trie_gen_compiled(Trie, Key, Value) :- trie_gen(Trie, Key, Value).

%!  trie_term(+Handle, -Key) is det.
%   Key is that of the entry for which trie_insert/4 gave Handle.
trie_term(Handle, Key) :-
    must_be(atomic, Handle),
    ( entry(Handle, _, Found, _) -> Key = Found ; existence_error(trie_node, Handle) ).

%!  trie_property(?Trie, ?Property) is nondet.
%   Trie has `value_count(Count)` entries.
trie_property(Trie, value_count(Count)) :-
    ( var(Trie) -> current_trie(Trie) ; true ),
    number_of(Trie, Number),
    aggregate_all(count, entry(_, Number, _, _), Count).

digest(Trie, Key, Number, Digest) :-
    number_of(Trie, Number),
    (   \+ acyclic_term(Key)
    ->  type_error(acyclic_term, Key)
    ;   term_attvars(Key, [_|_])
    ->  type_error(free_of_attvar, Key)
    ;   variant_sha1(Number-Key, Digest)
    ).

number_of(Trie, Number) :-
    (   is_trie(Trie)
    ->  Trie = '$trie'(Number)
    ;   ground(Trie), Trie = '$trie'(_)
    ->  existence_error(trie, Trie)
    ;   '$wrong_type'(trie, Trie)
    ).
