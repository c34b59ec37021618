% The errors of dicts, and of the directives that a program adds to format/2.
:- include('iso/error_driver').

get_dict(a, f(x), _) raises type_error(dict, f(x)).
get_dict(a, _, _) raises instantiation_error.
get_dict(f(x), t{}, _) raises type_error('dict-key', f(x)).
get_dict(a, f(x), _, _, _) raises type_error('dict-data', f(x)).
put_dict(f(x), t{}, _) raises type_error('dict-data', f(x)).
put_dict([a = 1, a = 2], t{}, _) raises duplicate_key(a).
put_dict(_, t{}, 1, _) raises instantiation_error.
del_dict(1.0, t{}, _, _) raises type_error('dict-key', 1.0).
dict_create(_, t, [foo]) raises type_error('key-value', foo).
dict_create(_, t, _) raises instantiation_error.
dict_pairs(f(x), _, _) raises type_error('dict-data', f(x)).
dict_pairs(_, t, [a-1, a-1]) raises duplicate_key(a).
_ :< t{} raises instantiation_error.
t{} >:< _ raises instantiation_error.
select_dict(_, t{}, _) raises instantiation_error.
b_set_dict(b, t{a: 1}, 2) raises existence_error(key, b, t{a: 1}).
nb_set_dict(b, t{a: 1}, 2) raises existence_error(key, b, t{a: 1}).
nb_link_dict(b, t{a: 1}, 2) raises existence_error(key, b, t{a: 1}).
'.'(f(x), a, _) raises type_error(dict, f(x)).
'.'(t{}, a, _) raises existence_error(key, a, t{}).
format_predicate(_, p(_)) raises instantiation_error.
