% Checks calling contexts, residual variables, positions, wildcards, lazy lists and goal expansion.
:- use_module(library(pio)).
:- use_module(library(rbtrees)).

:- meta_predicate whose(:, -), later(0).

goal_expansion(first(Goal), (Goal -> true)).
goal_expansion(placeholder, true).

whose(Module:_, Module).
inner:(greet :- write(hello)).
inner:(captured(Text) :- with_output_to(string(Text), greet)).
:- det(twice/1).
twice(1).
twice(2).
guarded(X) :- $, member(X, [1, 2]).
either(X) :- ( first(X = 1) ; X = 2 ).
early :- later(placeholder).
later(Goal) :- call(Goal).
peek, pushed --> [].
pushed --> [p].
sign(X, Y) :- ( Y is X ; Y is -X ).
layout(Text, Layout) :- term_string(_, Text, [subterm_positions(Layout)]).

t(output_in_module, T) :- inner:captured(T).
t(context_module, M) :- ( context_module(M) ; inner:context_module(M) ).
t(at, M) :- @(whose(x, M), inner).
t(current_builtin, P) :- member(P, [atom_length/2, length/2, atom_length/9]), current_predicate(P).
t(det, C) :- catch(twice(_), error(determinism_error(C, _, _, _), _), true).
t(guard, K) :- catch(guarded(_), error(determinism_error(_, _, _, K), _), true).
t(expanded_if_then, X) :- either(X).
t(expanded_before_definition, yes) :- early.
t(pushed_back_nonterminal, Rest) :- phrase(peek, [a], Rest).
t(residue, N) :- call_residue_vars((freeze(_, true), freeze(X, true), X = 1), Vs), length(Vs, N).
t(residue_older, Vs) :- freeze(X, true), call_residue_vars(var(X), Vs).
t(residue_nested, N) :- call_residue_vars(call_residue_vars(freeze(_, true), _), Vs), length(Vs, N).
t(dif_released, Vs) :- dif(f(X, Y), f(1, 2)), X = 3, term_attvars(Y, Vs).
t(memberchk_wakes, L) :- freeze(L, L = [1, 2]), memberchk(2, [a|L]).
t(frozen_once, G) :- freeze(X, true), freeze(X, true), frozen(X, G).
t(when_cyclic, yes) :- C = (C, C), catch(when(C, true), error(type_error(_, _), _), true).
t(positions, L) :- member(T, ["f(X, 'é', b)", "- (a)+1", "[a, \"s\"|T]", "{[]}", "[1]"]), layout(T, L).
t(digit_groups, N) :- member(T, ["0b10 01", "0o7 7"]), term_string(N, T).
t(other_digits, N) :- member(A, ['\x661\\x662\', '\x661\2']), atom_number(A, N).
t(to_bytes, Bs) :- member(E, [utf8, utf16le, iso_latin_1]), string_bytes("a\xe9\", Bs, E).
t(from_bytes, Cs) :- string_bytes(S, [97, 195, 169], utf8), string_codes(S, Cs).
t(narrow_bytes, Bs) :- string_bytes("\x3b1\", Bs, iso_latin_1).
t(most_general, T) :- member(T, [a, 1, f(_, _), f(X, X), [_], [_|_]]), is_most_general_term(T).
t(wildcard, P) :- member(P, ["*.pl", "?.p[k-m]", "{a,b}.*", "a", "a\\*"]), wildcard_match(P, 'a.pl').
t(expand_file_name, Fs) :- member(P, ['load*/co[lu]*.pl', 'none*', none]), expand_file_name(P, Fs).
t(lazy_list, A) :- open_string("abc", S), stream_to_lazy_list(S, L), \+ L = [0'x|_], L = [_, _, C], char_code(A, C).
t(rb_unbound, yes) :- catch(rb_size(_, _), error(existence_error(matching_rule, _), _), true).
t(rb_map, Ps) :- list_to_rbtree([a-1], T), rb_map(T, sign, M), rb_visit(M, Ps).
t(untraced, yes) :- debug, nodebug, notrace, \+ tracing, trim_stacks.

% Each line shows the label, any side effects, then all answers or the error.
main :-
    findall(Label, clause(t(Label, _), _), Labels),
    forall(member(Label, Labels), show(Label)).

show(Label) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term_nat(Rs, Copy), numbervars(Copy, 0, _),
    writeq(Copy), nl.
