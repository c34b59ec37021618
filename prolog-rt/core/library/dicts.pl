% Lists of dicts, as the rows of a table.

:- module(dicts, [
    dict_fill/4, dict_keys/2, dict_no_fill/3, dict_size/2, dicts_join/3, dicts_join/4,
    dicts_same_keys/2, dicts_same_tag/2, dicts_slice/3, dicts_to_compounds/4, dicts_to_same_keys/3
]).

:- meta_predicate
    dicts_to_compounds(?, +, 3, ?),
    dicts_to_same_keys(+, 3, -).

%!  dict_keys(+Dict, -Keys) is det.
%   Keys is the ordered set of its keys.
dict_keys(Dict, Keys) :-
    dict_pairs(Dict, _, Pairs),
    pairs_keys(Pairs, Keys).

%!  dict_size(+Dict, -Size) is det.
%   Dict has so many keys.
dict_size(Dict, Size) :-
    must_be(dict, Dict),
    compound_name_arity(Dict, _, Arity),
    Size is Arity // 2.

%!  dicts_same_tag(+Dicts, ?Tag) is semidet.
%   Each of Dicts has this tag.
dicts_same_tag(Dicts, Tag) :- maplist(has_tag(Tag), Dicts).

has_tag(Tag, Dict) :- is_dict(Dict, Tag).

%!  dicts_same_keys(+Dicts, ?Keys) is semidet.
%   Each of Dicts has just these keys.
dicts_same_keys(Dicts, Keys) :- maplist(has_keys(Keys), Dicts).

has_keys(Keys, Dict) :- dict_keys(Dict, Keys).

%!  dict_fill(+Default, +Key, +Dict, -Value) is det.
%!  dict_no_fill(+Key, +Dict, -Value) is failure.
%   Closures for a key that a dict lacks. The first gives it a copy of Default.
dict_fill(Default, _, _, Value) :- copy_term(Default, Value).

dict_no_fill(_, _, _) :- fail.

%!  dicts_to_same_keys(+Dicts, :OnEmpty, -Filled) is semidet.
%   Each of Filled has all the keys of Dicts. `call(OnEmpty, Key, Dict, Value)` gives what one lacks.
dicts_to_same_keys(Dicts, OnEmpty, Filled) :-
    all_keys(Dicts, Keys),
    maplist(filled(Keys, OnEmpty), Dicts, Filled).

all_keys(Dicts, Keys) :-
    maplist(dict_keys, Dicts, Sets),
    ord_union(Sets, Keys).

filled(Keys, OnEmpty, Dict, Filled) :-
    is_dict(Dict, Tag),
    maplist(value(OnEmpty, Dict), Keys, Values),
    pairs_keys_values(Pairs, Keys, Values),
    dict_pairs(Filled, Tag, Pairs).

value(OnEmpty, Dict, Key, Value) :-
    (   get_dict(Key, Dict, Found)
    ->  Value = Found
    ;   call(OnEmpty, Key, Dict, Value)
    ).

%!  dicts_join(+Key, +Dicts, -Joined) is semidet.
%!  dicts_join(+Key, +Left, +Right, -Joined) is semidet.
%   The dicts that have the same value under Key become one, in the order of those values. It fails
%   if they differ under another key.
dicts_join(Key, Dicts, Joined) :-
    map_list_to_pairs(get_dict(Key), Dicts, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(merged, Groups, Joined).

dicts_join(Key, Left, Right, Joined) :-
    append(Left, Right, Dicts),
    dicts_join(Key, Dicts, Joined).

merged(_-[First|Others], Dict) :- foldl(with, Others, First, Dict).

with(New, Old, Dict) :-
    New >:< Old,
    put_dict(New, Old, Dict).

%!  dicts_slice(+Keys, +Dicts, -Slices) is det.
%   Each of Slices has only the keys among Keys.
dicts_slice(Keys, Dicts, Slices) :- maplist(slice(Keys), Dicts, Slices).

slice(Keys, Dict, Slice) :-
    dict_pairs(Dict, Tag, Pairs),
    include(is_among(Keys), Pairs, Kept),
    dict_pairs(Slice, Tag, Kept).

is_among(Keys, Key-_) :- memberchk(Key, Keys).

%!  dicts_to_compounds(?Dicts, ?Keys, :OnEmpty, ?Compounds) is semidet.
%   Each compound has the values of a dict in the order of Keys, and its tag or else `row` as its name.
dicts_to_compounds(Dicts, Keys, OnEmpty, Compounds) :-
    (   is_list(Dicts),
        maplist(is_dict, Dicts)
    ->  ( var(Keys) -> all_keys(Dicts, Keys) ; true ),
        maplist(row(Keys, OnEmpty), Dicts, Compounds)
    ;   maplist(from_row(Keys), Compounds, Dicts)
    ).

row(Keys, OnEmpty, Dict, Row) :-
    is_dict(Dict, Tag),
    ( atom(Tag) -> Name = Tag ; Name = row ),
    maplist(value(OnEmpty, Dict), Keys, Values),
    compound_name_arguments(Row, Name, Values).

from_row(Keys, Row, Dict) :-
    compound_name_arguments(Row, Tag, Values),
    pairs_keys_values(Pairs, Keys, Values),
    dict_pairs(Dict, Tag, Pairs).
