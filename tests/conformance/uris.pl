% Checks taking URIs and URLs apart, putting them together and encoding them.
:- use_module(library(uri)).
:- use_module(library(url)).
:- include(parts/answers).

signs(' !"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~\u00e9\U0001F600').

t(E) :- signs(S), member(C, [query_value, fragment, path, segment]), uri_encoded(C, S, E), uri_encoded(C, S1, E), S1 == S.
t(E) :- member(S, ['a b+\u00e9/~', 'a\nb']), www_form_encode(S, E), www_form_encode(S1, E), S1 == S.
t(V) :- member(C, [query_value, path, other]), uri_encoded(C, V, 'a+b%20%e9%zz').
t(C) :- member(U, ['', 'a:b', '//h', '?a#b', 'urn:a:b', '1/a:b', "s://u@h:1/p/q?a=b?#f#"]),
    uri_components(U, C), uri_components(V, C), atom_string(V, U).
t(C) :- member(A, ['u:p@h:80', h, 'u@h:x']), uri_authority_components(A, C), uri_authority_components(B, C), A == B.
t(F-V-N) :- uri_data(F, uri_components(a, b, c, d, e), V), uri_data(F, uri_components(a, b, c, d, e), x, N).
t(F-V) :- uri_authority_data(F, uri_authority(a, b, c, d), V).
t(P) :- member(Q, ['', 'a=1&b=x+y;c=%26&d=']), uri_query_components(Q, P).
t(Q) :- uri_query_components(Q, [a-1, b(2), c="x&y=z"]).
t(R-U) :- member(R, ['g:h', g, './g', '/g', '//g', '?y', '#s', '', '.', '..', '../../../g', 'g/../h', 'g?y/./x', '/./g']),
    uri_resolve(R, 'http://a/b/c/d;p?q#f', U).
t(N) :- U = 'HTTP://Ex.COM/a/./b/../%7euser/%20\u00e9%c3%a9?Q=%7e%26', ( uri_normalized(U, N) ; uri_normalized_iri(U, N) ).
t(N) :- iri_normalized('../%7e\u00e9', 'HTTP://Ex.COM/a/b', N).
t(I-U) :- uri_iri('http://h/%c3%a9%20?a=%26', I), uri_iri(U, I).
t(U) :- member(U, ['a:b', 'ab:c', 'http://x', '/a:b', 'a1+:x', x]), uri_is_global(U), is_absolute_url(U).
t(F) :- member(U, ['file:///a%20b', 'file://localhost/a', 'http://a/b']), uri_file_name(U, F).
t(U-V) :- uri_file_name(U, '/a b'), file_name_to_url('/a b', V).
t(P) :- member(U, ['http://u@a.org:81/p%20q/r?a=1&b=x+y#f%20g', 'www.a.org', 'HTTP://A.org?x', 'mailto:a@b', 'file:///a/b']),
    parse_url(U, P).
t(U) :- parse_url(U, [protocol(http), user(u), host(h), port(81), path('/a b'), search([a='x y', b=2]), fragment('f g')]).
t(P-U-G) :- Base = 'http://h/a/b/c', parse_url('../x?a=1', Base, P), parse_url(U, Base, [path(x)]), global_url('../x#f', Base, G).
t(P-L) :- http_location(P, '/a?b=1'), http_location([path('/a b'), search([b=1])], L).
t(S-F) :- parse_url_search(S, [a='x y']), parse_url_search('a=1&b=x+y', F).
t(I-U) :- url_iri('http://h/%c3%a9%20?a=b#c', I), url_iri(U, I).
