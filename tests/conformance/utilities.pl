% Checks library(error), option, random, gensym, occurs, terms, varnumbers and the DCG libraries.
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).

:- multifile error:has_type/2.
error:has_type(even, X) :- integer(X), X mod 2 =:= 0.

verdict(Type, X, V) :- catch((must_be(Type, X), V = ok), error(V, _), true).
swap(a, b).
add_integer(X, A, B) :- integer(X), B is A+X.
parse(G, Text, Rest) :- string_codes(Text, Cs), phrase(G, Cs, R), string_codes(Rest, R).

t(must_be_integer, V) :- member(X, [1, a, _, f(_)]), verdict(integer, X, V).
t(must_be_ranges, V) :- member(T-X, [nonneg-(-1), positive_integer-0, between(1, 3)-4, between(1, inf)-4, between(0.0, 1.0)-0.5]), verdict(T, X, V).
t(must_be_list, V) :- member(X, [[1], [a], [1|_], [1|b], [_]]), verdict(list(integer), X, V).
t(must_be_others, V) :- member(T-X, [boolean-a, oneof([a])-b, var-a, ground-f(_), chars-[1], pair-a, text-"s", callable-1, list-[a|b]]), verdict(T, X, V).
t(must_be_unknown, V) :- verdict(no_such_type, a, V).
t(must_be_own_type, V) :- member(X, [2, 3]), verdict(even, X, V).
t(option, V) :- ( option(a(V), [b(0), a=1]) ; option(a(V), [], 2) ; option(a(2), [a(1), a(2)]) ).
t(select_option, V-R) :- ( select_option(a(V), [b(1), a(2)], R) ; select_option(a(V), [b(1)], R, d) ).
t(merge_options, M) :- merge_options([b(1), a=2], [c(3), a(4)], M).
t(random_in_range, L) :- setof(X, I^(between(1, 300, I), random_between(1, 3, X)), L).
t(random_of_nothing, X) :- ( random_between(3, 1, X) ; random_member(X, []) ; random_select(X, [], _) ).
t(random_permutation, S) :- random_permutation([c, a, b, a], P), msort(P, S).
t(random_samples, S-T) :- randset(4, 4, S), randseq(3, 3, Q), msort(Q, T).
t(random_subseq, S) :- random_subseq([1, 2, 3], A, B), append(A, B, C), msort(C, S).
t(random_state, x) :- getrand(S), random(A), setrand(S), random(B), A == B.
t(gensym, [A, B, C]) :- gensym(g, A), gensym(g, B), reset_gensym(g), gensym(g, C).
t(debug_topic, x) :- \+ debugging(quiet), debug(quiet, '~w', [unseen]), assertion(X = 1), var(X).
t(sub_term, S) :- sub_term(S, f(a, g(b))).
t(occurrences, A-B) :- T = f(a, X, g(X)), occurrences_of_term(a, T, A), occurrences_of_var(X, T, B).
t(shared_variables, V) :- sub_term_shared_variables(g(X, Y), f(g(X, Y), Y), V), Y = y.
t(mapsubterms, T) :- mapsubterms(swap, f(a, _, [g(a), c]), T).
t(foldsubterms, S) :- foldsubterms(add_integer, f(1, g(2, x), [3]), 0, S).
t(mapargs, T) :- ( mapargs(succ, f(1, 2), T) ; mapargs(succ, T, f(1)) ).
t(term_subsumer, G) :- term_subsumer(f(a, a, g(b, 1)), f(c, c, g(b, 2)), G).
t(term_factorized, S-B) :- term_factorized(f(g(a), h(g(a)), h(g(a)), k(b)), S, B).
t(varnumbers, x) :- T = f(X, _, X), copy_term(T, N), numbervars(N, 0, _), max_var_number(N, -1, 1), varnumbers(N, C), C =@= T.
t(number_edges, N-R) :- member(T, ["1.e", "1e", "1e5", ".5", "+2"]), parse(number(N), T, R).
t(end_of_line, R) :- member(T, ["\r\nx", "", "x"]), parse(eol, T, R).
t(signed_hexadecimal, N) :- parse(xinteger(N), "-ff", _).
t(sequence, L-R) :- parse(sequence(digit, L), "12a", R).
t(separated, L-R) :- member(T, ["1,2a", "1,a", "a"]), parse(sequence(integer, `,`, L), T, R).
t(bracketed, L) :- parse(sequence(`[`, integer, `,`, `]`, L), "[1,22]", _).
t(optional, R) :- member(T, ["ab", "b"]), parse(optional(`a`, []), T, R).
t(has_type, Type) :- member(Type, [codes, chars, list(integer), even, any, unknown]), once(error:has_type(Type, `ab`)).
t(generated, S) :- ( phrase(sequence(integer, `,`, [1, 2]), Cs) ; phrase(foreach(member(X, [a, b]), atom(X), `+`), Cs) ), string_codes(S, Cs).

main :-
    run([must_be_integer, must_be_ranges, must_be_list, must_be_others, must_be_unknown,
         must_be_own_type, option, select_option, merge_options, random_in_range, random_of_nothing,
         random_permutation, random_samples, random_subseq, random_state, gensym, debug_topic,
         sub_term, occurrences, shared_variables, mapsubterms, foldsubterms, mapargs, term_subsumer,
         term_factorized, varnumbers, number_edges, end_of_line, signed_hexadecimal, sequence,
         separated, bracketed, optional, generated, has_type]).

% Each line shows the label, any side effects, then all answers or the error.
run([]).
run([Label|Labels]) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term(Rs, Copy), numbervars(Copy, 0, _),
    writeq(Copy), nl,
    run(Labels).
