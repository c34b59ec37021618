% Dicts: making, changing and matching them, and what a dot in a clause evaluates.

:- module('$dicts', [
    '.'/3, (:<)/2, (>:<)/2, b_set_dict/3, del_dict/4, dict_create/3, dict_pairs/3, get_dict/5,
    nb_link_dict/3, nb_set_dict/3, put_dict/3, put_dict/4, select_dict/3
]).

%!  dict_pairs(?Dict, ?Tag, ?Pairs) is det.
%   Dict has this Tag, and these `Key-Value` pairs in the standard order of their keys.
dict_pairs(Dict, Tag, Pairs) :-
    (   var(Dict)
    ->  dict_create(Dict, Tag, Pairs)
    ;   as_dict(Dict, Checked),
        '$dict_pairs'(Checked, Tag, Pairs)
    ).

%!  dict_create(-Dict, +Tag, +Data) is det.
%   Dict has the values of a dict, or of a list of `Key-Value`, `Key=Value`, `Key:Value` and `Key(Value)`.
dict_create(Dict, Tag, Data) :-
    (   is_dict(Data)
    ->  '$dict_pairs'(Data, _, Pairs)
    ;   is_list(Data)
    ->  data_pairs(Data, Pairs)
    ;   '$skip_list'(_, Data, Tail),
        var(Tail)
    ->  instantiation_error(Data)
    ;   type_error('dict-data', Data)
    ),
    '$new_dict'(Tag, Pairs, Dict).

data_pairs([], []).
data_pairs([Item|Items], [Key-Value|Pairs]) :-
    (   var(Item)
    ->  instantiation_error(Item)
    ;   pair(Item, Key, Value)
    ->  data_pairs(Items, Pairs)
    ;   type_error('key-value', Item)
    ).

pair(Key-Value, Key, Value).
pair(Key=Value, Key, Value).
pair(Key:Value, Key, Value).
pair(Item, Key, Value) :-
    compound(Item),
    compound_name_arguments(Item, Key, [Value]).

as_dict(Data, Dict) :-
    (   is_dict(Data)
    ->  Dict = Data
    ;   dict_create(Dict, _, Data)
    ).

% As `get_dict/3`, but a key that is given and missing is an error.
present_value(Key, Dict, Value) :-
    (   var(Key)
    ->  get_dict(Key, Dict, Value)
    ;   '$dict_value'(Key, Dict, Found)
    ->  Value = Found
    ;   missing_key(Key, Dict)
    ).

missing_key(Key, Dict) :- throw(error(existence_error(key, Key, Dict), _)).

%!  get_dict(+Key, +Dict, -Value, +NewValue, -NewDict) is semidet.
%   Dict has Value under Key, and NewDict has NewValue there.
%   The last two may change places, as SWI-Prolog 9.0 has them, if the value is bound and no dict.
get_dict(Key, Data, Value, NewValue, NewDict) :-
    as_dict(Data, Dict),
    '$dict_value'(Key, Dict, Value),
    (   nonvar(NewDict),
        \+ is_dict(NewDict)
    ->  '$dict_put'(Key, Dict, NewDict, NewValue)
    ;   '$dict_put'(Key, Dict, NewValue, NewDict)
    ).

%!  put_dict(+Key, +Dict, +Value, -NewDict) is det.
%   NewDict is Dict with Value under Key.
put_dict(Key, Data, Value, NewDict) :-
    as_dict(Data, Dict),
    '$dict_put'(Key, Dict, Value, NewDict).

%!  put_dict(+New, +Dict, -NewDict) is det.
%   NewDict is Dict with the values of New, which is a dict or a list as for `dict_create/3`.
put_dict(New, Data, NewDict) :-
    as_dict(New, Added),
    as_dict(Data, Dict),
    '$dict_pairs'(Added, _, AddedPairs),
    '$dict_pairs'(Dict, Tag, Pairs),
    lacking(Pairs, Added, All, AddedPairs),
    '$new_dict'(Tag, All, NewDict).

% The pairs whose keys Dict lacks, in front of Tail.
lacking([], _, Tail, Tail).
lacking([Key-Value|Pairs], Dict, Kept, Tail) :-
    (   '$dict_argument'(Key, Dict, _)
    ->  Kept = Rest
    ;   Kept = [Key-Value|Rest]
    ),
    lacking(Pairs, Dict, Rest, Tail).

%!  del_dict(?Key, +Dict, ?Value, -NewDict) is nondet.
%   Dict has Value under Key, and NewDict is the rest of it.
del_dict(Key, Data, Value, NewDict) :-
    as_dict(Data, Dict),
    get_dict(Key, Dict, Value),
    '$dict_pairs'(Dict, Tag, Pairs),
    selectchk(Key-_, Pairs, Kept),
    '$new_dict'(Tag, Kept, NewDict).

%!  :<(+Select, +From) is semidet.
%   The tags unify, and From has each key of Select with a value that unifies.
Select :< From :-
    as_dict(Select, Wanted),
    as_dict(From, Dict),
    '$dict_pairs'(Wanted, Tag, Pairs),
    is_dict(Dict, Tag),
    has_all(Pairs, Dict).

has_all([], _).
has_all([Key-Value|Pairs], Dict) :-
    '$dict_value'(Key, Dict, Value),
    has_all(Pairs, Dict).

%!  select_dict(+Select, +From, -Rest) is semidet.
%   As `Select :< From`. Rest has the other keys of From, and no tag.
select_dict(Select, From, Rest) :-
    as_dict(Select, Wanted),
    as_dict(From, Dict),
    Wanted :< Dict,
    '$dict_pairs'(Dict, _, Pairs),
    lacking(Pairs, Wanted, Others, []),
    '$new_dict'(_, Others, Rest).

%!  >:<(+Left, +Right) is semidet.
%   The tags unify, and so do the values of the keys that both have.
Left >:< Right :-
    as_dict(Left, One),
    as_dict(Right, Other),
    '$dict_pairs'(One, Tag, Pairs),
    is_dict(Other, Tag),
    agrees(Pairs, Other).

agrees([], _).
agrees([Key-Value|Pairs], Dict) :-
    (   '$dict_value'(Key, Dict, Found)
    ->  Value = Found
    ;   true
    ),
    agrees(Pairs, Dict).

%!  b_set_dict(+Key, +Dict, +Value) is det.
%!  nb_set_dict(+Key, +Dict, +Value) is det.
%!  nb_link_dict(+Key, +Dict, +Value) is det.
%   Changes a value in place, as `setarg/3`, `nb_setarg/3` and `nb_linkarg/3` do. The key must be there.
b_set_dict(Key, Dict, Value) :-
    place_of(Key, Dict, Place),
    setarg(Place, Dict, Value).

nb_set_dict(Key, Dict, Value) :-
    place_of(Key, Dict, Place),
    nb_setarg(Place, Dict, Value).

nb_link_dict(Key, Dict, Value) :-
    place_of(Key, Dict, Place),
    nb_linkarg(Place, Dict, Value).

place_of(Key, Dict, Place) :-
    (   '$dict_argument'(Key, Dict, Found)
    ->  Place = Found
    ;   missing_key(Key, Dict)
    ).

%!  '.'(+Dict, ?Function, -Value) is nondet.
%   What `Dict.Function` evaluates to: the value of a key, `get(Path)`, `get(Path, Default)`,
%   `put(New)`, `put(Path, Value)`, or a function of the module that the tag names.
'.'(Dict, Key, Value) :-
    atom(Key),
    '$dict_has'(Key, Dict, Found),
    !,
    Value = Found.
'.'(Data, Function, Value) :-
    (   is_dict(Data)
    ->  Dict = Data
    ;   is_list(Data)
    ->  dict_create(Dict, _, Data)
    ;   must_be(dict, Data)
    ),
    (   compound(Function)
    ->  function_value(Function, Dict, Value)
    ;   present_value(Function, Dict, Value)
    ).

function_value(get(Path), Dict, Value) :-
    !,
    path_value(Path, Dict, Value).
function_value(get(Path, Default), Dict, Value) :-
    !,
    (   path_value(Path, Dict, Found)
    *-> Value = Found
    ;   Value = Default
    ).
function_value(put(New), Dict, NewDict) :-
    !,
    put_dict(New, Dict, NewDict).
function_value(put(Path, Value), Dict, NewDict) :-
    !,
    path_keys(Path, Keys, []),
    put_along(Keys, Dict, Value, NewDict).
function_value(Function, Dict, Value) :-
    is_dict(Dict, Module),
    must_be(atom, Module),
    call(Module:Function, Dict, Value).

path_value(Path, Dict, Value) :-
    (   nonvar(Path),
        Path = Outer/Key
    ->  path_value(Outer, Dict, Inner),
        get_dict(Key, Inner, Value)
    ;   get_dict(Path, Dict, Value)
    ).

path_keys(Path, Keys, Tail) :-
    (   nonvar(Path),
        Path = Outer/Key
    ->  path_keys(Outer, Keys, [Key|Tail])
    ;   Keys = [Path|Tail]
    ).

% A dict that is missing on the way is made.
put_along([Key|Keys], Dict, Value, NewDict) :-
    (   Keys == []
    ->  New = Value
    ;   '$dict_value'(Key, Dict, Inner),
        is_dict(Inner)
    ->  put_along(Keys, Inner, Value, New)
    ;   '$new_dict'(_, [], Empty),
        put_along(Keys, Empty, Value, New)
    ),
    '$dict_put'(Key, Dict, New, NewDict).
