% Regular expressions in the syntax of Perl.

:- module(pcre,
          [ re_match/2, re_match/3, re_matchsub/3, re_matchsub/4, re_foldl/6, re_split/3, re_split/4,
            re_replace/4, re_replace/5, re_compile/3, re_flush/0
          ]).

:- meta_predicate re_foldl(3, +, +, ?, ?, +).

%!  re_compile(+Pattern, -Regex, +Options) is det.
%   Regex is Pattern with the options `caseless`, `multiline`, `dotall`, `extended`, `ucp`,
%   `anchored`, `dollar_endonly`, `ungreedy` and `capture_type(Type)`. The other predicates also take
%   a pattern, or `Pattern/Flags` with the letters `imsx`, and `a`, `r` or `t` for the type.
re_compile(Pattern, Regex, Options) :-
    regex(Pattern, Options, Regex),
    re_search(Regex, "", first, [], _).

%!  re_flush is det.
%   Empties the cache of compiled patterns.
re_flush :-
    '$regex_flush'.

regex(Given, Options, Regex) :-
    must_be(nonvar, Given),
    (   Given = '$regex'(_, _, _)
    ->  Regex = Given
    ;   Given = Pattern/Flags
    ->  atom_chars(Flags, Letters),
        maplist(flag_option, Letters, Flagged),
        merge_options(Flagged, Options, All),
        regex(Pattern, All, Regex)
    ;   text_to_string(Given, Pattern),
        findall(Letter, ( mode_letter(Option, Letter), option(Option, Options) ), Letters),
        atom_chars(Modes, Letters),
        option(capture_type(Type), Options, string),
        Regex = '$regex'(Pattern, Modes, Type)
    ).

flag_option(Letter, Option) :-
    (   memberchk(Letter, [i, m, s, x])
    ->  once(mode_letter(Option, Letter))
    ;   memberchk(Letter-Type, [a-atom, r-range, t-term])
    ->  Option = capture_type(Type)
    ;   existence_error(re_flag, Letter)
    ).

mode_letter(caseless(true), i).
mode_letter(case(false), i).
mode_letter(multiline(true), m).
mode_letter(dotall(true), s).
mode_letter(extended(true), x).
mode_letter(ungreedy(true), 'U').
mode_letter(greedy(false), 'U').
mode_letter(ucp(true), u).
mode_letter(anchored(true), 'A').
mode_letter(dollar_endonly(true), 'D').

% Matches has a list of `group(Name, Start, Length, String)` for the `first` match or for `all`.
re_search('$regex'(Pattern, Modes, _), Text, Which, Options, Matches) :-
    option(start(Start), Options, 0),
    ( option(anchored(true), Options) -> atom_concat(Modes, 'A', All) ; All = Modes ),
    '$regex_matches'(Pattern, All, Text, Start, Which, Matches).

%!  re_match(+Regex, +Text) is semidet.
%!  re_match(+Regex, +Text, +Options) is semidet.
%   Regex matches somewhere in Text, at or after `start(Offset)`.
re_match(Regex, Text) :-
    re_match(Regex, Text, []).
re_match(Given, Text, Options) :-
    regex(Given, Options, Regex),
    re_search(Regex, Text, first, Options, [_]).

%!  re_matchsub(+Regex, +Text, -Match) is semidet.
%!  re_matchsub(+Regex, +Text, -Match, +Options) is semidet.
%   The dict Match has the first match under 0, and each group under its number or name. A capture
%   is a `string`, an `atom`, a `range` as `Start-Length`, or a `term`. A name that ends in `_S`,
%   `_A`, `_R` or `_T` chooses its own type, and `_I`, `_F` and `_N` are for numbers.
re_matchsub(Regex, Text, Match) :-
    re_matchsub(Regex, Text, Match, []).
re_matchsub(Given, Text, Match, Options) :-
    regex(Given, Options, Regex),
    re_search(Regex, Text, first, Options, [Groups]),
    match_dict(Regex, Groups, Match).

match_dict('$regex'(_, _, Type), Groups, Match) :-
    maplist(capture(Type), Groups, Pairs),
    dict_pairs(Match, re_match, Pairs).

capture(Default, group(Name, Start, Length, String), Key-Value) :-
    key_and_type(Name, Default, Key, Type),
    (   Type == range
    ->  Value = Start-Length
    ;   typed(Type, String, Value)
    ).

key_and_type(Name, Default, Key, Type) :-
    (   atom(Name),
        sub_atom(Name, Before, 2, 0, Suffix),
        memberchk(Suffix-Type,
                  ['_S'-string, '_A'-atom, '_R'-range, '_T'-term, '_I'-term, '_F'-term, '_N'-term])
    ->  sub_atom(Name, 0, Before, _, Key)
    ;   Key = Name,
        Type = Default
    ).

typed(Type, String, Value) :-
    (   Type == string
    ->  Value = String
    ;   Type == atom
    ->  atom_string(Value, String)
    ;   Type == term
    ->  term_string(Value, String)
    ;   domain_error(capture_type, Type)
    ).

%!  re_foldl(:Goal, +Regex, +Text, ?Start, ?End, +Options) is semidet.
%   Folds `call(Goal, Match, Before, After)` over all the matches.
re_foldl(Goal, Given, Text, Start, End, Options) :-
    regex(Given, Options, Regex),
    re_search(Regex, Text, all, Options, Matches),
    maplist(match_dict(Regex), Matches, Dicts),
    foldl(Goal, Dicts, Start, End).

%!  re_split(+Regex, +Text, -Parts) is det.
%!  re_split(+Regex, +Text, -Parts, +Options) is det.
%   Parts are in turn the text between matches and a match, as strings. With the flag `a` they are
%   atoms, and with `n` numbers where they can be.
re_split(Regex, Text, Parts) :-
    re_split(Regex, Text, Parts, []).
re_split(Given, Text, Parts, Options) :-
    own_flags(Given, [a, n], Own, Plain),
    pieces(Plain, Text, all, Options, matched_text, Strings),
    (   memberchk(n, Own)
    ->  maplist(named, Strings, Parts)
    ;   memberchk(a, Own)
    ->  maplist(typed(atom), Strings, Parts)
    ;   Parts = Strings
    ).

matched_text([group(_, _, _, String)|_], String).

named(String, Value) :-
    string_codes(String, Codes),
    name(Value, Codes).

own_flags(Given, Known, Own, Plain) :-
    (   nonvar(Given), Given = Pattern/Flags
    ->  atom_chars(Flags, Letters),
        intersection(Letters, Known, Own),
        subtract(Letters, Known, Others),
        atom_chars(Left, Others),
        Plain = Pattern/Left
    ;   Own = [],
        Plain = Given
    ).

% Pieces are the strings between the matches, and what Replace makes of each match.
pieces(Given, Text, Which, Options, Replace, Pieces) :-
    regex(Given, Options, Regex),
    re_search(Regex, Text, Which, Options, Matches),
    text_to_string(Text, String),
    % A stream finds each piece at once, where sub_string/5 would count characters from the start.
    setup_call_cleanup(open_string(String, In), around(Matches, In, 0, Replace, Pieces), close(In)).

around([], In, _, _, [Rest]) :-
    read_string(In, _, Rest).
around([Groups|Matches], In, Offset, Replace, [Skipped, Made|Pieces]) :-
    Groups = [group(_, Start, Length, _)|_],
    Gap is Start - Offset,
    read_string(In, Gap, Skipped),
    read_string(In, Length, _),
    call(Replace, Groups, Made),
    End is Start + Length,
    around(Matches, In, End, Replace, Pieces).

%!  re_replace(+Regex, +With, +Text, -Result) is det.
%!  re_replace(+Regex, +With, +Text, -Result, +Options) is det.
%   The string Result has With in place of the first match, or of each with the flag `g`. The flag
%   `a` makes it an atom. In With, `$1`, `\1`, `$name` and `${name}` are groups, and `$$` is `$`.
re_replace(Regex, With, Text, Result) :-
    re_replace(Regex, With, Text, Result, []).
re_replace(Given, With, Text, Result, Options) :-
    own_flags(Given, [a, g], Own, Plain),
    ( memberchk(g, Own) -> Which = all ; Which = first ),
    string_codes(With, Codes),
    template(Template, Codes, []),
    pieces(Plain, Text, Which, Options, filled(Template), Pieces),
    ( memberchk(a, Own) -> atomic_list_concat(Pieces, Made) ; atomics_to_string(Pieces, Made) ),
    Result = Made.

template(Items) -->
    ( template_item(Item) -> { Items = [Item|Rest] }, template(Rest) ; { Items = [] } ).

template_item(Item) -->
    [Code],
    (   { memberchk(Code, `$\\`) }, ( `{`, key(Key), `}` ; key(Key) )
    ->  { Item = key(Key) }
    ;   ( { memberchk(Code, `$\\`) }, [Code] -> [] ; [] ),
        { char_code(Item, Code) }
    ).

key(Key) -->
    (   run(digit, Codes)
    ->  { number_codes(Key, Codes) }
    ;   run(csym, Codes), { atom_codes(Key, Codes) }
    ).

run(Type, [Code|Codes]) -->
    [Code],
    { code_type(Code, Type) },
    ( run(Type, Codes) -> [] ; { Codes = [] } ).

filled(Template, Groups, String) :-
    maplist(item_text(Groups), Template, Texts),
    atomics_to_string(Texts, String).

item_text(Groups, Item, Text) :-
    (   Item = key(Key)
    ->  (   member(group(Name, _, _, Text), Groups), key_and_type(Name, string, Key, _)
        ->  true
        ;   maplist(capture(range), Groups, Pairs),
            dict_pairs(Match, re_match, Pairs),
            throw(error(existence_error(key, Key, Match), _))
        )
    ;   Text = Item
    ).
