% Matching names against the patterns of a shell.

:- module('$wildcards', [wildcard_match/2, expand_file_name/2, wildcard_match/3]).

%!  wildcard_match(+Pattern, +Text) is semidet.
%   Text matches Pattern, which may hold `?`, `*`, `[a-z]`, `{one,two}` and `\` before any of them.
wildcard_match(Pattern, Text) :-
    string_chars(Pattern, Marks),
    string_chars(Text, Chars),
    (   phrase(pattern(Items), Marks)
    ->  once(matches(Items, Chars))
    ;   domain_error(pattern, Pattern)
    ).

%!  wildcard_match(+Pattern, +Text, +Options) is semidet.
%   As wildcard_match/2, with the option `case_sensitive(Boolean)`.
wildcard_match(Pattern, Text, Options) :-
    must_be(list, Options),
    (   memberchk(case_sensitive(false), Options)
    ->  string_lower(Pattern, SmallPattern),
        string_lower(Text, SmallText),
        wildcard_match(SmallPattern, SmallText)
    ;   wildcard_match(Pattern, Text)
    ).

pattern([Item|Items]) --> item(Item), pattern(Items).
pattern([]) --> [].

item(any) --> [?], !.
item(run) --> [*], !.
item(among(Ranges)) --> ['['], !, ranges(Ranges).
item(one_of(Patterns)) --> ['{'], !, alternatives(Patterns).
item(char(Char)) --> [\, Char], !.
item(char(Char)) --> [Char].

ranges([]) --> [']'], !.
ranges([Low-High|Ranges]) --> [Low, -, High], { High \== ']' }, !, ranges(Ranges).
ranges([Char-Char|Ranges]) --> [Char], ranges(Ranges).

alternatives([[]]) --> ['}'], !.
alternatives([[]|Patterns]) --> [','], !, alternatives(Patterns).
alternatives([[Item|Items]|Patterns]) --> item(Item), alternatives([Items|Patterns]).

matches([], []).
matches([any|Items], [_|Chars]) :- matches(Items, Chars).
matches([char(Char)|Items], [Char|Chars]) :- matches(Items, Chars).
matches([run|Items], Chars) :- append(_, Rest, Chars), matches(Items, Rest).
matches([among(Ranges)|Items], [Char|Chars]) :-
    once(( member(Low-High, Ranges), Low @=< Char, Char @=< High )),
    matches(Items, Chars).
matches([one_of(Patterns)|Items], Chars) :-
    member(Pattern, Patterns),
    append(Pattern, Items, Whole),
    matches(Whole, Chars).

%!  expand_file_name(+Pattern, -Paths) is det.
%   Paths are the existing files that match Pattern, in order, or Pattern alone if it has no
%   wildcard. A part that is `$NAME`, or a leading `~`, is replaced from the environment.
expand_file_name(Pattern, Paths) :-
    text_to_string(Pattern, Text),
    atomic_list_concat([First|Others], /, Text),
    (   First == (~)
    ->  Written = ['$HOME'|Others]
    ;   Written = [First|Others]
    ),
    maplist(from_environment, Written, Parts),
    (   include(has_wildcard, Parts, [])
    ->  atomic_list_concat(Parts, /, Path),
        Paths = [Path]
    ;   findall(Path, existing_path(Parts, '', Path), Found),
        sort(Found, Paths)
    ).

from_environment(Part, Value) :-
    (   atom_concat($, Name, Part),
        Name \== ''
    ->  (   getenv(Name, Value)
        ->  true
        ;   existence_error(variable, Name)
        )
    ;   Value = Part
    ).

has_wildcard(Part) :-
    member(Mark, [*, ?, '[', '{']),
    sub_atom(Part, _, _, _, Mark),
    !.

% Folder is empty or ends in a slash.
existing_path([Part|Parts], Folder, Path) :-
    (   has_wildcard(Part)
    ->  atom_concat(Folder, '.', Here),
        exists_directory(Here),
        directory_files(Here, Names),
        member(Name, Names),
        (   sub_atom(Name, 0, _, _, '.')
        ->  sub_atom(Part, 0, _, _, '.')
        ;   true
        ),
        wildcard_match(Part, Name)
    ;   Name = Part
    ),
    (   Parts == []
    ->  atom_concat(Folder, Name, Path),
        access_file(Path, exist)
    ;   atomic_list_concat([Folder, Name, /], Inner),
        existing_path(Parts, Inner, Path)
    ).
