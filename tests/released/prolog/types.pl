% Each predicate relates a typed input to its term and to the same value as a typed output.
:- module(types,
          [ of_integer/3, of_negative/3, of_between/3, of_int/3, of_nonneg/3, of_positive/3,
            of_nnegint/3, of_byte/3, of_bigint/3, of_float/3, of_flt/3, of_boolean/3, of_char/3,
            of_code/3, of_character_code/3, of_atom/3, of_oneof/3, of_atm/3, of_string/3,
            of_ciao_string/3, of_codes/3, of_chars/3, of_text/3, of_list/3, of_atoms/3, of_terms/3,
            of_pair/3, of_dash/3, of_other/3, of_point/3, of_colour/3, of_tree/3, of_mixed/3,
            of_chain/3, of_engine/3, of_binary_tree/3, as_byte/2, as_float/2, as_string/2,
            as_colour/2, is_tree/1, passes/2
          ]).

%! of_integer(+X:integer, -Term, -Y:integer) is det.
of_integer(X, X, X).
%! of_negative(+X:negative_integer, -Term, -Y:negative_integer) is det.
of_negative(X, X, X).
%! of_between(+X:between(1, 9), -Term, -Y:between(1, 9)) is det.
of_between(X, X, X).
:- pred of_int(+int, -term, -int) + det.
of_int(X, X, X).
%! of_nonneg(+X:nonneg, -Term, -Y:nonneg) is det.
of_nonneg(X, X, X).
%! of_positive(+X:positive_integer, -Term, -Y:positive_integer) is det.
of_positive(X, X, X).
:- pred of_nnegint(+nnegint, -term, -nnegint) + det.
of_nnegint(X, X, X).
%! of_byte(+X:byte, -Term, -Y:byte) is det.
of_byte(X, X, X).
%! of_bigint(+X:bigint, -Term, -Y:bigint) is det.
of_bigint(X, X, X).
%! of_float(+X:float, -Term, -Y:float) is det.
of_float(X, X, X).
:- pred of_flt(+flt, -term, -flt) + det.
of_flt(X, X, X).
%! of_boolean(+X:boolean, -Term, -Y:boolean) is det.
of_boolean(X, X, X).
%! of_char(+X:char, -Term, -Y:char) is det.
of_char(X, X, X).
%! of_code(+X:code, -Term, -Y:code) is det.
of_code(X, X, X).
:- pred of_character_code(+character_code, -term, -character_code) + det.
of_character_code(X, X, X).
%! of_atom(+X:atom, -Term, -Y:atom) is det.
of_atom(X, X, X).
%! of_oneof(+X:oneof([ab, cd]), -Term, -Y:oneof([ab, cd])) is det.
of_oneof(X, X, X).
:- pred of_atm(+atm, -term, -atm) + det.
of_atm(X, X, X).
%! of_string(+X:string, -Term, -Y:string) is det.
of_string(X, X, X).
:- pred of_ciao_string(+string, -term, -string) + det.
of_ciao_string(X, X, X).
%! of_codes(+X:codes, -Term, -Y:codes) is det.
of_codes(X, X, X).
%! of_chars(+X:chars, -Term, -Y:chars) is det.
of_chars(X, X, X).
%! of_text(+X:text, -Atom, -Y:text) is det.
of_text(X, Atom, X) :- atom_string(Atom, X).
%! of_list(+X:list(integer), -Term, -Y:list(integer)) is det.
of_list(X, X, X).
:- pred of_atoms(+list(atm), -term, -list(atm)) + det.
of_atoms(X, X, X).
%! of_terms(+X:list, -Term, -Y:list) is det.
of_terms(X, X, X).
%! of_pair(+X:pair(atom, integer), -Term, -Y:pair(atom, integer)) is det.
of_pair(X, X, X).
%! of_dash(+X:(integer-float), -Term, -Y:(integer-float)) is det.
of_dash(X, X, X).
%! of_other(+X:compound, -Term, -Y:compound) is det.
of_other(X, X, X).

:- regtype point/1.
point(point(X, Y)) :- flt(X), flt(Y).

:- regtype colour/1.
colour(C) :- member(C, [red, green]).

:- regtype tree/2.
tree(_, leaf).
tree(T, node(L, X, R)) :- tree(T, L), call(T, X), tree(T, R).

:- regtype mixed/1.
mixed(none).
mixed(0).
mixed(f(A, _)) :- int(A).
mixed(g(C)) :- colour(C).
mixed(g(A, B)) :- atm(A), list(int, B).
mixed(X) :- int(X).

:- regtype chain/1.
chain([]).
chain([H|T]) :- atm(H), chain(T).

:- regtype engine/1.
engine(steam).

:- regtype binary_tree/1.
binary_tree(no_tree).

:- pred of_point(+point, -term, -point) + det.
of_point(X, X, X).
%! of_colour(+X:colour, -Term, -Y:colour) is det.
of_colour(X, X, X).
:- pred of_tree(+tree(int), -term, -tree(int)) + det.
of_tree(X, X, X).
:- pred of_mixed(+mixed, -term, -mixed) + det.
of_mixed(X, X, X).
:- pred of_chain(+chain, -term, -chain) + det.
of_chain(X, X, X).
:- pred of_engine(+engine, -term, -engine) + det.
of_engine(X, X, X).
:- pred of_binary_tree(+binary_tree, -term, -binary_tree) + det.
of_binary_tree(X, X, X).

% These give any term as a typed output.
%! as_byte(+Term, -Y:byte) is det.
as_byte(X, X).
%! as_float(+Term, -Y:float) is det.
as_float(X, X).
%! as_string(+Term, -Y:string) is det.
as_string(X, X).
%! as_colour(+Term, -Y:colour) is det.
as_colour(X, X).

%! is_tree(+Term) is semidet.
is_tree(X) :- tree(int, X).

% The tests that a file with a regular type sees.
%! passes(+Term, -Test:atom) is nondet.
passes(X, term) :- term(X).
passes(X, int) :- int(X).
passes(X, bigint) :- bigint(X).
passes(X, nnegint) :- nnegint(X).
passes(X, flt) :- flt(X).
passes(X, num) :- num(X).
passes(X, atm) :- atm(X).
passes(X, boolean) :- boolean(X).
passes(X, struct) :- struct(X).
passes(X, gnd) :- gnd(X).
passes(X, constant) :- constant(X).
passes(X, character_code) :- character_code(X).
passes(X, list) :- list(X).
passes(X, ints) :- list(int, X).
passes(X, pair) :- pair(atm, int, X).
