% Lists of options, each written Name(Value) or Name=Value. A dict serves as well.

:- module(option, [
    dict_options/2, merge_options/3, meta_options/3, option/2, option/3, select_option/3,
    select_option/4
]).

:- meta_predicate meta_options(1, :, -).

%!  option(?Option, +Options) is semidet.
%   Option unifies with the first of Options that has its name.
option(Option, Options) :-
    first_like(Option, Options, Found),
    Option = Found.

%!  option(?Option, +Options, +Default) is semidet.
%   As option/2, with Default as the value if there is no such option.
option(Option, Options, Default) :-
    (   first_like(Option, Options, Found)
    ->  Option = Found
    ;   arg(1, Option, Default)
    ).

% As named_like/4, without building the list of the others.
first_like(Option, Options, Found) :-
    is_dict(Options),
    !,
    named_like(Option, Options, Found, _).
first_like(Option, Options, Found) :-
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    '$must_be_list'(Options),
    (   memberchk(Found, Options)
    ->  true
    ;   Arity =:= 1,
        arg(1, Found, Value),
        memberchk(Name=Value, Options)
    ).

%!  select_option(?Option, +Options, -Rest) is semidet.
%   As option/2, and Rest is the other options.
select_option(Option, Options, Rest) :-
    named_like(Option, Options, Found, Others),
    Option = Found,
    Rest = Others.

%!  select_option(?Option, +Options, -Rest, +Default) is semidet.
%   As option/3, and Rest is the other options.
select_option(Option, Options, Rest, Default) :-
    (   named_like(Option, Options, Found, Others)
    ->  Option = Found,
        Rest = Others
    ;   arg(1, Option, Default),
        Rest = Options
    ).

named_like(Option, Options, Found, Rest) :-
    is_dict(Options),
    !,
    functor(Option, Name, 1),
    del_dict(Name, Options, Value, Rest),
    Found =.. [Name, Value].
named_like(Option, Options, Found, Rest) :-
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    '$must_be_list'(Options),
    (   selectchk(Found, Options, Rest)
    ->  true
    ;   Arity =:= 1,
        arg(1, Found, Value),
        selectchk(Name=Value, Options, Rest)
    ).

%!  merge_options(+New, +Old, -Merged) is det.
%   Merged has New and those of Old with other names, all written Name(Value).
merge_options(New, Old, Merged) :-
    is_dict(Old),
    !,
    dict_options(Old, Options),
    merge_options(New, Options, Merged).
merge_options(New, Old, Merged) :-
    is_dict(New),
    !,
    dict_options(New, Options),
    merge_options(Options, Old, Merged).
merge_options(New, Old, Merged) :-
    append(New, Old, Both),
    maplist(canonical, Both, Options),
    (   ( New == [] ; Old == [] )
    ->  Merged = Options
    ;   map_list_to_pairs(name_of, Options, Pairs),
        sort(1, @<, Pairs, Firsts),
        pairs_values(Firsts, Merged)
    ).

canonical(Option, Canonical) :-
    (   Option = (Name=Value)
    ->  Canonical =.. [Name, Value]
    ;   Canonical = Option
    ).

name_of(Option, Name) :-
    functor(Option, Name, _).

%!  meta_options(:IsMeta, :Options, -Qualified) is det.
%   Qualified is Options with the caller's module on each value whose name passes IsMeta.
meta_options(IsMeta, Options, Qualified) :-
    strip_module(Options, Module, Plain),
    (   is_dict(Plain, Tag)
    ->  dict_options(Plain, List),
        maplist(qualify(IsMeta, Module), List, QualifiedList),
        dict_create(Qualified, Tag, QualifiedList)
    ;   maplist(qualify(IsMeta, Module), Plain, Qualified)
    ).

qualify(IsMeta, Module, Option, Qualified) :-
    (   Option = (Name=Value),
        call(IsMeta, Name)
    ->  Qualified = (Name=(Module:Value))
    ;   Option =.. [Name, Value],
        call(IsMeta, Name)
    ->  Qualified =.. [Name, Module:Value]
    ;   Qualified = Option
    ).

%!  dict_options(?Dict, ?Options) is det.
%   Dict has the values of a list of options. Of two with one name, the first counts.
dict_options(Dict, Options) :-
    (   nonvar(Dict)
    ->  dict_pairs(Dict, _, Pairs),
        maplist(pair_option, Pairs, Options)
    ;   maplist(canonical, Options, Canonical),
        maplist(pair_option, Pairs, Canonical),
        sort(1, @<, Pairs, Firsts),
        dict_pairs(Dict, _, Firsts)
    ).

pair_option(Name-Value, Option) :- Option =.. [Name, Value].
