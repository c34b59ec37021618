% The errors of the ISO predicates that use no stream. GNU Prolog raises the same.
:- include(error_driver).

call((_, true)) raises instantiation_error.
call((true, _)) raises instantiation_error.
call((_ ; true)) raises instantiation_error.
call((fail ; _)) raises instantiation_error.
call((_ -> true)) raises instantiation_error.
call((true -> _)) raises instantiation_error.
call((_ *-> true)) raises instantiation_error.
call(\+(_)) raises instantiation_error.
call(\+(-1)) raises type_error(callable, -1).
bagof(a, _, _) raises instantiation_error.
bagof(a, -1, _) raises type_error(callable, -1).
bagof(a, true, foo) raises type_error(list, foo).
call(nothing) raises existence_error(procedure, nothing/0).
call(nothing, a) raises existence_error(procedure, nothing/1).
call((fail, 1)) raises type_error(callable, (fail, 1)).
call((write(a), 1)) raises type_error(callable, (write(a), 1)).
call(_) raises instantiation_error.
call(-1) raises type_error(callable, -1).
call(_, a) raises instantiation_error.
call(-1, a) raises type_error(callable, -1).
call(_, a, a) raises instantiation_error.
call(-1, a, a) raises type_error(callable, -1).
call(_, 1, 2, _) raises instantiation_error.
call(-1, 1, 2, _) raises type_error(callable, -1).
call(_, _, _, _, _) raises instantiation_error.
call(-1, _, _, _, _) raises type_error(callable, -1).
call(sub_atom(a), foo, _, _, _) raises type_error(integer, foo).
call(sub_atom(a), -1, _, _, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom(a), _, foo, _, _) raises type_error(integer, foo).
call(sub_atom(a), _, -1, _, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom(a), _, _, foo, _) raises type_error(integer, foo).
call(sub_atom(a), _, _, -1, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom(a), _, _, _, -1) raises type_error(atom, -1).
call(_, a, _, _, _, _) raises instantiation_error.
call(-1, a, _, _, _, _) raises type_error(callable, -1).
call(sub_atom, _, _, _, _, _) raises instantiation_error.
call(sub_atom, -1, _, _, _, _) raises type_error(atom, -1).
call(sub_atom, a, foo, _, _, _) raises type_error(integer, foo).
call(sub_atom, a, -1, _, _, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom, a, _, foo, _, _) raises type_error(integer, foo).
call(sub_atom, a, _, -1, _, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom, a, _, _, foo, _) raises type_error(integer, foo).
call(sub_atom, a, _, _, -1, _) raises domain_error(not_less_than_zero, -1).
call(sub_atom, a, _, _, _, -1) raises type_error(atom, -1).
call(_, a, a, a, a, a, a) raises instantiation_error.
call(-1, a, a, a, a, a, a) raises type_error(callable, -1).
call(_, a, a, a, a, a, a, a) raises instantiation_error.
call(-1, a, a, a, a, a, a, a) raises type_error(callable, -1).
catch(_, ball, true) raises instantiation_error.
catch(throw(a), a, _) raises instantiation_error.
findall(a, true, [a|b]) raises type_error(list, [a|b]).
findall(a, _, _) raises instantiation_error.
findall(a, -1, _) raises type_error(callable, -1).
findall(a, true, foo) raises type_error(list, foo).
halt(_) raises instantiation_error.
halt(a) raises type_error(integer, a).
once(_) raises instantiation_error.
once(-1) raises type_error(callable, -1).
setof(a, _, _) raises instantiation_error.
setof(a, -1, _) raises type_error(callable, -1).
setof(a, true, foo) raises type_error(list, foo).
throw(_) raises instantiation_error.

abolish(atom/1) raises permission_error(modify, static_procedure, atom/1).
abolish(fixed/1) raises permission_error(modify, static_procedure, fixed/1).
abolish(_/1) raises instantiation_error.
abolish(a/_) raises instantiation_error.
abolish(a/b) raises type_error(integer, b).
abolish(1/1) raises type_error(atom, 1).
abolish(a/(-1)) raises domain_error(not_less_than_zero, -1).
abolish(_) raises instantiation_error.
abolish(foo) raises type_error(predicate_indicator, foo).
asserta((_ :- true)) raises instantiation_error.
asserta((d(1) :- 1)) raises type_error(callable, 1).
asserta(atom(a)) raises permission_error(modify, static_procedure, atom/1).
asserta(_) raises instantiation_error.
asserta(-1) raises type_error(callable, -1).
assertz((d(1) :- (true, 1))) raises type_error(callable, (true, 1)).
assertz(fixed(2)) raises permission_error(modify, static_procedure, fixed/1).
assertz((a, b)) raises permission_error(modify, static_procedure, (',')/2).
assertz(_) raises instantiation_error.
assertz(-1) raises type_error(callable, -1).
clause(atom(_), _) raises permission_error(access, private_procedure, atom/1).
clause(fixed(_), _) raises permission_error(access, private_procedure, fixed/1).
clause(d(_), 1) raises type_error(callable, 1).
clause(_, _) raises instantiation_error.
clause(-1, _) raises type_error(callable, -1).
clause(d(_), -1) raises type_error(callable, -1).
current_predicate(foo) raises type_error(predicate_indicator, foo).
current_prolog_flag(no_such_flag, _) raises domain_error(prolog_flag, no_such_flag).
current_prolog_flag(foo, _) raises domain_error(prolog_flag, foo).
current_prolog_flag(-1, _) raises type_error(atom, -1).
retract(fixed(1)) raises permission_error(modify, static_procedure, fixed/1).
retract((atom(_) :- true)) raises permission_error(modify, static_procedure, atom/1).
retract((_ :- true)) raises instantiation_error.
retract(_) raises instantiation_error.
retract(-1) raises type_error(callable, -1).
retractall(fixed(_)) raises permission_error(modify, static_procedure, fixed/1).
retractall(_) raises instantiation_error.
retractall(-1) raises type_error(callable, -1).
set_prolog_flag(bounded, true) raises permission_error(modify, flag, bounded).
set_prolog_flag(unknown, other) raises domain_error(flag_value, unknown+other).
set_prolog_flag(no_such_flag, a) raises domain_error(prolog_flag, no_such_flag).
set_prolog_flag(_, codes) raises instantiation_error.
set_prolog_flag(foo, codes) raises domain_error(prolog_flag, foo).
set_prolog_flag(-1, codes) raises type_error(atom, -1).
set_prolog_flag(double_quotes, _) raises instantiation_error.
set_prolog_flag(double_quotes, foo) raises domain_error(flag_value, double_quotes+foo).

_ =.. [] raises domain_error(non_empty_list, []).
_ =.. [_, a] raises instantiation_error.
_ =.. [f(a)] raises type_error(atomic, f(a)).
_ =.. [1, a] raises type_error(atom, 1).
_ =.. _ raises instantiation_error.
_ =.. foo raises type_error(list, foo).
_ =.. [a|_] raises instantiation_error.
_ =.. [f(x)] raises type_error(atomic, f(x)).
arg(_, f(a), _) raises instantiation_error.
arg(foo, f(a), _) raises type_error(integer, foo).
arg(-1, f(a), _) raises domain_error(not_less_than_zero, -1).
arg(1, _, _) raises instantiation_error.
arg(1, foo, _) raises type_error(compound, foo).
compare(none, a, b) raises domain_error(order, none).
compare(foo, a, b) raises domain_error(order, foo).
compare(-1, a, b) raises type_error(atom, -1).
f(a) =.. foo raises type_error(list, foo).
functor(_, _, _) raises instantiation_error.
functor(_, _, 1) raises instantiation_error.
functor(_, -1, 1) raises type_error(atom, -1).
functor(_, f(x), 1) raises type_error(atomic, f(x)).
functor(_, f, _) raises instantiation_error.
functor(_, f, foo) raises type_error(integer, foo).
functor(_, f, -1) raises domain_error(not_less_than_zero, -1).
keysort([a], _) raises type_error(pair, a).
keysort([_], _) raises instantiation_error.
keysort([a-1], [a]) raises type_error(pair, a).
keysort(_, _) raises instantiation_error.
keysort(foo, _) raises type_error(list, foo).
keysort([f(x)], _) raises type_error(pair, f(x)).
keysort([a-1], foo) raises type_error(list, foo).
keysort([a-1], [a|_]) raises type_error(pair, a).
sort([a|b], _) raises type_error(list, [a|b]).
sort([a], [a|b]) raises type_error(list, [a|b]).
sort(_, _) raises instantiation_error.
sort(foo, _) raises type_error(list, foo).
sort([a|_], _) raises instantiation_error.
sort([b, a], foo) raises type_error(list, foo).
term_variables(f(_), foo) raises type_error(list, foo).

_ is 1 / 0 raises evaluation_error(zero_divisor).
_ is 1 // 0 raises evaluation_error(zero_divisor).
_ is 1 mod 0 raises evaluation_error(zero_divisor).
_ is 1 rem 0 raises evaluation_error(zero_divisor).
_ is 1.5 mod 2 raises type_error(integer, 1.5).
_ is 1 << 1.0 raises type_error(integer, 1.0).
_ is \ 1.0 raises type_error(integer, 1.0).
_ is 1 + _ raises instantiation_error.
_ is foo(1, 2) raises type_error(evaluable, foo/2).
1 < 1 / 0 raises evaluation_error(zero_divisor).
_ < 2 raises instantiation_error.
foo < 2 raises type_error(evaluable, foo/0).
1 < _ raises instantiation_error.
1 < foo raises type_error(evaluable, foo/0).
_ > 2 raises instantiation_error.
foo > 2 raises type_error(evaluable, foo/0).
1 > _ raises instantiation_error.
1 > foo raises type_error(evaluable, foo/0).
_ =< 2 raises instantiation_error.
foo =< 2 raises type_error(evaluable, foo/0).
1 =< _ raises instantiation_error.
1 =< foo raises type_error(evaluable, foo/0).
_ >= 2 raises instantiation_error.
foo >= 2 raises type_error(evaluable, foo/0).
1 >= _ raises instantiation_error.
1 >= foo raises type_error(evaluable, foo/0).
_ =:= 2 raises instantiation_error.
foo =:= 2 raises type_error(evaluable, foo/0).
1 =:= _ raises instantiation_error.
1 =:= foo raises type_error(evaluable, foo/0).
_ =\= 2 raises instantiation_error.
foo =\= 2 raises type_error(evaluable, foo/0).
1 =\= _ raises instantiation_error.
1 =\= foo raises type_error(evaluable, foo/0).
is(_, _) raises instantiation_error.
is(_, foo) raises type_error(evaluable, foo/0).

atom_chars(_, [a, _]) raises instantiation_error.
atom_chars(_, [ab, c]) raises type_error(character, ab).
atom_chars(_, _) raises instantiation_error.
atom_chars(-1, _) raises type_error(atom, -1).
atom_chars(a, foo) raises type_error(list, foo).
atom_chars(a, [f(x)]) raises type_error(character, f(x)).
atom_chars(-1, [a]) raises type_error(atom, -1).
atom_chars(_, foo) raises type_error(list, foo).
atom_chars(_, [a|_]) raises instantiation_error.
atom_codes(_, [-1]) raises representation_error(character_code).
atom_codes(_, _) raises instantiation_error.
atom_codes(-1, _) raises type_error(atom, -1).
atom_codes(a, foo) raises type_error(list, foo).
atom_codes(a, [a|_]) raises type_error(integer, a).
atom_codes(-1, [97]) raises type_error(atom, -1).
atom_codes(_, foo) raises type_error(list, foo).
atom_codes(_, [f(x)]) raises type_error(integer, f(x)).
atom_concat(_, b, _) raises instantiation_error.
atom_concat(-1, b, _) raises type_error(atom, -1).
atom_concat(a, _, _) raises instantiation_error.
atom_concat(a, -1, _) raises type_error(atom, -1).
atom_concat(a, b, -1) raises type_error(atom, -1).
atom_concat(-1, _, ab) raises type_error(atom, -1).
atom_concat(_, -1, ab) raises type_error(atom, -1).
atom_concat(_, _, _) raises instantiation_error.
atom_concat(_, _, -1) raises type_error(atom, -1).
atom_length(1, _) raises type_error(atom, 1).
atom_length(_, _) raises instantiation_error.
atom_length(-1, _) raises type_error(atom, -1).
atom_length(a, foo) raises type_error(integer, foo).
atom_length(a, -1) raises domain_error(not_less_than_zero, -1).
char_code(ab, _) raises type_error(character, ab).
char_code(_, _) raises instantiation_error.
char_code(foo, _) raises type_error(character, foo).
char_code(a, foo) raises type_error(integer, foo).
char_code(a, -1) raises representation_error(character_code).
char_code(foo, 97) raises type_error(character, foo).
char_code(_, foo) raises type_error(integer, foo).
number_chars(_, [a]) raises syntax_error(_).
number_chars(_, _) raises instantiation_error.
number_chars(foo, _) raises type_error(number, foo).
number_chars(1, foo) raises type_error(list, foo).
number_chars(1, [f(x)]) raises type_error(character, f(x)).
number_chars(foo, ['1']) raises type_error(number, foo).
number_chars(_, foo) raises type_error(list, foo).
number_chars(_, [a|_]) raises instantiation_error.
number_codes(_, [49, 32, 49]) raises syntax_error(_).
number_codes(_, _) raises instantiation_error.
number_codes(foo, _) raises type_error(number, foo).
number_codes(1, foo) raises type_error(list, foo).
number_codes(1, [a|_]) raises type_error(integer, a).
number_codes(foo, [49]) raises type_error(number, foo).
number_codes(_, foo) raises type_error(list, foo).
number_codes(_, [f(x)]) raises type_error(integer, f(x)).
sub_atom(_, _, _, _, _) raises instantiation_error.
sub_atom(-1, _, _, _, _) raises type_error(atom, -1).
sub_atom(abc, foo, _, _, _) raises type_error(integer, foo).
sub_atom(abc, -1, _, _, _) raises domain_error(not_less_than_zero, -1).
sub_atom(abc, _, foo, _, _) raises type_error(integer, foo).
sub_atom(abc, _, -1, _, _) raises domain_error(not_less_than_zero, -1).
sub_atom(abc, _, _, foo, _) raises type_error(integer, foo).
sub_atom(abc, _, _, -1, _) raises domain_error(not_less_than_zero, -1).
sub_atom(abc, _, _, _, -1) raises type_error(atom, -1).
