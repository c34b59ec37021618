% The errors of the predicates on terms. SWI-Prolog raises the same.
:- include('iso/error_driver').

_ =.. [] raises domain_error(non_empty_list, []).
_ =.. [_, a] raises instantiation_error.
_ =.. [f(a)] raises type_error(atomic, f(a)).
_ =.. [1, a] raises type_error(atom, 1).
_ =.. _ raises instantiation_error.
_ =.. foo raises type_error(list, foo).
_ =.. [a|_] raises instantiation_error.
_ =.. [f(x)] raises type_error(atomic, f(x)).
arg(foo, f(a), _) raises type_error(integer, foo).
arg(-1, f(a), _) raises domain_error(not_less_than_zero, -1).
arg(1, _, _) raises instantiation_error.
arg(1, foo, _) raises type_error(compound, foo).
compare(none, a, b) raises domain_error(order, none).
compare(foo, a, b) raises domain_error(order, foo).
compare(-1, a, b) raises type_error(atom, -1).
compound_name_arguments(_, _, _) raises instantiation_error.
compound_name_arguments(foo, _, _) raises type_error(compound, foo).
compound_name_arguments(f(a), _, foo) raises type_error(list, foo).
compound_name_arguments(foo, f, [a]) raises type_error(compound, foo).
compound_name_arguments(_, _, [a]) raises instantiation_error.
compound_name_arguments(_, -1, [a]) raises type_error(atom, -1).
compound_name_arguments(_, f, _) raises instantiation_error.
compound_name_arguments(_, f, foo) raises type_error(list, foo).
compound_name_arguments(_, f, [a|_]) raises instantiation_error.
compound_name_arity(_, _, _) raises instantiation_error.
compound_name_arity(foo, _, _) raises type_error(compound, foo).
compound_name_arity(foo, f, 1) raises type_error(compound, foo).
compound_name_arity(_, _, 1) raises instantiation_error.
compound_name_arity(_, -1, 1) raises type_error(atom, -1).
compound_name_arity(_, f, _) raises instantiation_error.
compound_name_arity(_, f, foo) raises type_error(integer, foo).
compound_name_arity(_, f, -1) raises domain_error(not_less_than_zero, -1).
del_attr(_, _) raises instantiation_error.
del_attr(_, -1) raises type_error(atom, -1).
f(a) =.. foo raises type_error(list, foo).
functor(_, _, _) raises instantiation_error.
functor(_, _, 1) raises instantiation_error.
functor(_, -1, 1) raises type_error(atom, -1).
functor(_, f(x), 1) raises type_error(atomic, f(x)).
functor(_, f, _) raises instantiation_error.
functor(_, f, foo) raises type_error(integer, foo).
functor(_, f, -1) raises domain_error(not_less_than_zero, -1).
functor(_, _, _, _) raises instantiation_error.
functor(f(a), _, _, -1) raises type_error(atom, -1).
functor(_, _, 1, compound) raises instantiation_error.
functor(_, -1, 1, compound) raises type_error(atom, -1).
functor(_, f, _, compound) raises instantiation_error.
functor(_, f, foo, compound) raises type_error(integer, foo).
functor(_, f, -1, compound) raises domain_error(not_less_than_zero, -1).
functor(_, f, 1, -1) raises type_error(atom, -1).
put_attr(X, m, v), get_attr(X, 1, _) raises type_error(atom, 1).
put_attr(X, m, v), get_attr(X, _, _) raises instantiation_error.
keysort([a], _) raises type_error(pair, a).
keysort([_], _) raises instantiation_error.
keysort(_, _) raises instantiation_error.
keysort(foo, _) raises type_error(list, foo).
keysort([a|_], _) raises instantiation_error.
keysort([f(x)], _) raises type_error(pair, f(x)).
length([a|b], _) raises type_error(list, [a|b]).
L = [a|L], length(L, _) raises type_error(list, _).
length(foo, _) raises type_error(list, foo).
length([a], foo) raises type_error(integer, foo).
length([a], -1) raises domain_error(not_less_than_zero, -1).
length(foo, 1) raises type_error(list, foo).
length(_, foo) raises type_error(integer, foo).
length(_, -1) raises domain_error(not_less_than_zero, -1).
memberchk(z, foo) raises type_error(list, foo).
msort(_, _) raises instantiation_error.
msort(foo, _) raises type_error(list, foo).
msort([a|_], _) raises instantiation_error.
nb_linkarg(_, f(a), b) raises instantiation_error.
nb_linkarg(foo, f(a), b) raises type_error(integer, foo).
nb_linkarg(-1, f(a), b) raises domain_error(not_less_than_zero, -1).
nb_linkarg(1, _, b) raises instantiation_error.
nb_linkarg(1, -1, b) raises type_error(compound, -1).
nb_setarg(_, f(a), b) raises instantiation_error.
nb_setarg(foo, f(a), b) raises type_error(integer, foo).
nb_setarg(-1, f(a), b) raises domain_error(not_less_than_zero, -1).
nb_setarg(1, _, b) raises instantiation_error.
nb_setarg(1, -1, b) raises type_error(compound, -1).
numbervars(f(_), 0, _, [attvar(other)]) raises domain_error(numbervar_option, [attvar(other)]).
numbervars(f(_), _, _) raises instantiation_error.
numbervars(f(_), foo, _) raises type_error(integer, foo).
numbervars(f(_), _, _, []) raises instantiation_error.
numbervars(f(_), foo, _, []) raises type_error(integer, foo).
numbervars(f(_), 0, _, _) raises instantiation_error.
numbervars(f(_), 0, _, foo) raises type_error(list, foo).
put_attr(foo, m, v) raises uninstantiation_error(foo).
put_attr(_, _, v) raises instantiation_error.
put_attr(_, -1, v) raises type_error(atom, -1).
put_attrs(foo, att(m, v, [])) raises uninstantiation_error(foo).
setarg(_, f(a), b) raises instantiation_error.
setarg(foo, f(a), b) raises type_error(integer, foo).
setarg(-1, f(a), b) raises domain_error(not_less_than_zero, -1).
setarg(1, _, b) raises instantiation_error.
setarg(1, -1, b) raises type_error(compound, -1).
sort([a|b], _) raises type_error(list, [a|b]).
sort(0, <<, [a], _) raises domain_error(order, <<).
sort(2, @<, [f(a), f(b)], _) raises existence_error(argument, 2, f(a)).
sort(_, _) raises instantiation_error.
sort(foo, _) raises type_error(list, foo).
sort([a|_], _) raises instantiation_error.
sort(_, @<, [b, a], _) raises instantiation_error.
sort(-1, @<, [b, a], _) raises domain_error(not_less_than_one, -1).
sort(0, _, [b, a], _) raises instantiation_error.
sort(0, foo, [b, a], _) raises domain_error(order, foo).
sort(0, -1, [b, a], _) raises type_error(atom, -1).
sort(0, @<, _, _) raises instantiation_error.
sort(0, @<, foo, _) raises type_error(list, foo).
sort(0, @<, [a|_], _) raises instantiation_error.
sort(_, @<, [f(b), f(a)], _) raises instantiation_error.
sort(-1, @<, [f(b), f(a)], _) raises domain_error(not_less_than_one, -1).
sort(1, _, [f(b), f(a)], _) raises instantiation_error.
sort(1, foo, [f(b), f(a)], _) raises domain_error(order, foo).
sort(1, -1, [f(b), f(a)], _) raises type_error(atom, -1).
sort(1, @<, _, _) raises instantiation_error.
sort(1, @<, foo, _) raises type_error(list, foo).
sort(1, @<, [a|_], _) raises instantiation_error.
term_hash(a, _, 10, _) raises instantiation_error.
term_hash(a, foo, 10, _) raises type_error(integer, foo).
term_hash(a, 1, _, _) raises instantiation_error.
term_hash(a, 1, foo, _) raises type_error(integer, foo).
