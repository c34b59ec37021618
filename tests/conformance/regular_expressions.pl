% Checks that patterns mean what they do to PCRE, and what becomes of their captures.
:- use_module(library(pcre)).
:- include(parts/answers).

captures(Pattern, Text, Options, Pairs) :-
    ( re_matchsub(Pattern, Text, Match, Options) -> dict_pairs(Match, _, Pairs) ; Pairs = no ).
whole(Match, [Text|Texts], Texts) :- get_dict(0, Match, Text).

t(P) :-
    member(Pattern-Text,
           [ "(a)|(b)(c)?"-"b", "(?<x>a)?(?<y_R>b)(?<z_T>.*)"-"\u00e9bf(1)", "(?P<n_I>\\d)(?P=n_I)"-"122",
             "\\w+"-"\u00e9a", "\\ba\\B."-"\u00e9ab", "\\d\\D\\s\\S\\W"-"\u06611a b\u00e9", "a$"-"a\n", "a\\Z"-"a\n\n",
             "a\\z"-"a\n", "[]a[]+"-"x[a]", "[a&&b~~]+"-"&~a", "[[:upper:]\\d-]+"-"aA1-", "[^\\W\\d]+"-"1ab2",
             "[+--]+"-"a,-", "\\Q.*\\E+"-"a.**", "\\<a\\>"-"<a>", "a{"-"a{", "{x}"-"{x}", "a{2}+b?+"-"aab", "\\x41\\011\\e\\h"-"A\t\e ",
             "(?i)\u00e9"-"\u00c9", "(?<=a)b(?!c)"-"abcab", "(?>a+)a"-"aaa", "a\\Kb"-"ab", "\\p{Lu}"-"a\u00c9",
             "a b # [c\n c"/x-"abc", "a[ #]b"/x-"a b", "a.b"/s-"a\nb", "^b$"/m-"a\nb\n", "(a)"/a-"ba", "(a)"/r-"ba"
           ]),
    captures(Pattern, Text, [], P).
t(P) :- member(O, [[start(1), capture_type(range)], [anchored(true)], [anchored(true), start(1)], [caseless(true)], [start(9)]]),
    captures("a", "Aaa", O, P).
t(P) :- re_compile("\\w+", R, [ucp(true), capture_type(atom)]), captures(R, `\u00e9a b`, [], P).
t(L) :- member(P-T, ["a"-"b\u00e9nana", "a"/a-banana, "\\d+"/n-"a12b", "x"-""]), re_split(P, T, L).
t(R) :- member(P-W, ["(a)"/a-"$1$$ ${1} $0 $ \\1", "(?<n_I>\\d)"/g-"<$n>", "z"-y, "A"/gi-""]), re_replace(P, W, "b\u00e9a1a2", R).
t(L) :- re_foldl(whole, "\\d+"/t, "1 22 333", L, [], [start(1)]).
t(E) :- member(G, [re_match("a"/q, a), re_match(a, f(x)), re_match(_, a), re_match("(a+)+b", aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa)]),
    raised(G, E).
t(no_group) :- raised(re_replace("(a)", "$2", "a", _), existence_error(key, 2, _)).
t(flushed) :- re_flush, re_match(a, a, []).
