% The errors of the database, flags and loading. SWI-Prolog raises the same.
:- include('iso/error_driver').

abolish(atom/1) raises permission_error(modify, static_procedure, atom/1).
abolish(_/1) raises instantiation_error.
abolish(a/_) raises instantiation_error.
abolish(a/b) raises type_error(integer, b).
abolish(1/1) raises type_error(atom, 1).
abolish(a/(-1)) raises domain_error(not_less_than_zero, -1).
abolish(_) raises instantiation_error.
abolish(foo) raises type_error(predicate_indicator, foo).
abolish(_, 1) raises instantiation_error.
abolish(-1, 1) raises type_error(atom, -1).
abolish(gone, _) raises instantiation_error.
abolish(gone, foo) raises type_error(integer, foo).
abolish(gone, -1) raises domain_error(not_less_than_zero, -1).
assert(fixed(2)) raises permission_error(modify, static_procedure, fixed/1).
assert(_) raises instantiation_error.
assert(-1) raises type_error(callable, -1).
assert(_, _) raises instantiation_error.
assert(-1, _) raises type_error(callable, -1).
assert(d(1), foo) raises uninstantiation_error(foo).
asserta((_ :- true)) raises instantiation_error.
asserta((d(1) :- 1)) raises type_error(callable, 1).
asserta(atom(a)) raises permission_error(modify, static_procedure, atom/1).
asserta(_) raises instantiation_error.
asserta(-1) raises type_error(callable, -1).
asserta(_, _) raises instantiation_error.
asserta(-1, _) raises type_error(callable, -1).
asserta(d(1), foo) raises uninstantiation_error(foo).
assertz((d(1) :- (true, 1))) raises type_error(callable, (true, 1)).
assertz(fixed(2)) raises permission_error(modify, static_procedure, fixed/1).
assertz((a, b)) raises permission_error(modify, static_procedure, (',')/2).
assertz(d(1), bound) raises uninstantiation_error(bound).
X = f(X), assertz(d(X)) raises representation_error(cyclic_term).
assertz((rules(a) => true)), assertz(rules(b)) raises permission_error(assert, procedure, rules/1).
assertz(_) raises instantiation_error.
assertz(-1) raises type_error(callable, -1).
assertz(_, _) raises instantiation_error.
assertz(-1, _) raises type_error(callable, -1).
assertz(d(1), foo) raises uninstantiation_error(foo).
b_getval(_, _) raises instantiation_error.
b_getval(-1, _) raises type_error(atom, -1).
b_setval(_, v) raises instantiation_error.
b_setval(-1, v) raises type_error(atom, -1).
clause(atom(_), _) raises permission_error(access, private_procedure, atom/1).
clause(_, _) raises instantiation_error.
clause(-1, _) raises type_error(callable, -1).
clause(_, _, _) raises instantiation_error.
clause(-1, _, _) raises type_error(callable, -1).
clause(d(_), _, foo) raises type_error(db_reference, foo).
consult(_) raises instantiation_error.
consult(foo) raises existence_error(source_sink, foo).
create_prolog_flag(other, a, [type(integer)]) raises type_error(integer, a).
create_prolog_flag(_, 1, []) raises instantiation_error.
create_prolog_flag(-1, 1, []) raises type_error(atom, -1).
create_prolog_flag(mine, _, []) raises instantiation_error.
create_prolog_flag(mine, 1, _) raises instantiation_error.
create_prolog_flag(mine, 1, foo) raises type_error(list, foo).
current_predicate(1/a) raises type_error(predicate_indicator, 1/a).
current_predicate(a/b) raises type_error(predicate_indicator, a/b).
current_predicate(_, 1:a) raises type_error(module, 1).
current_predicate(foo) raises type_error(predicate_indicator, foo).
current_prolog_flag(-1, _) raises type_error(atom, -1).
discontiguous(atom/1) raises permission_error(modify, static_procedure, atom/1).
discontiguous(foo) raises type_error(predicate_indicator, foo).
dynamic(atom/1) raises permission_error(modify, static_procedure, atom/1).
dynamic(a/b) raises type_error(integer, b).
dynamic(foo) raises type_error(predicate_indicator, foo).
dynamic(_, []) raises instantiation_error.
dynamic([f(x)], []) raises type_error(predicate_indicator, f(x)).
dynamic([d/1], _) raises instantiation_error.
dynamic([d/1], foo) raises type_error(list, foo).
dynamic([d/1], [a|_]) raises instantiation_error.
ensure_loaded(_) raises instantiation_error.
ensure_loaded(foo) raises existence_error(source_sink, foo).
clause_property(_, _) raises instantiation_error.
clause_property(foo, fact) raises type_error(db_reference, foo).
erase(_) raises instantiation_error.
erase(foo) raises type_error(db_reference, foo).
exists_source(_) raises instantiation_error.
exists_source(_, _) raises instantiation_error.
expand_file_search_path(_, _) raises instantiation_error.
export(_) raises instantiation_error.
export(foo) raises type_error(predicate_indicator, foo).
flag(k, _, 1+a) raises type_error(evaluable, a/0).
flag(_, _, 1) raises instantiation_error.
flag(1.5, _, 1) raises type_error(key, 1.5).
flag(k, _, _) raises instantiation_error.
flag(k, _, f(x)) raises type_error(evaluable, x/0).
get_flag(_, _) raises instantiation_error.
get_flag(1.5, _) raises type_error(key, 1.5).
import(nothing/a) raises type_error(integer, a).
initialization(true, never) raises domain_error(initialization_type, never).
initialization(true, _) raises instantiation_error.
initialization(true, foo) raises domain_error(initialization_type, foo).
initialization(true, -1) raises type_error(atom, -1).
instance(_, _) raises instantiation_error.
instance(foo, _) raises type_error(db_reference, foo).
instance(none, _) raises type_error(db_reference, none).
load_files(_) raises instantiation_error.
load_files(foo) raises existence_error(source_sink, foo).
load_files(_, []) raises instantiation_error.
load_files(foo, []) raises existence_error(source_sink, foo).
load_files(empty, _) raises instantiation_error.
load_files(empty, foo) raises type_error(list, foo).
load_files(empty, [a|_]) raises instantiation_error.
message_to_string(format('~z', []), _) raises existence_error(format_character, z).
meta_predicate(mp(_)) raises instantiation_error.
meta_predicate(_) raises instantiation_error.
meta_predicate(-1) raises type_error(callable, -1).
multifile(atom/1) raises permission_error(modify, static_procedure, atom/1).
multifile(foo) raises type_error(predicate_indicator, foo).
nb_current(-1, _) raises type_error(atom, -1).
nb_delete(_) raises instantiation_error.
nb_delete(-1) raises type_error(atom, -1).
nb_getval(_, _) raises instantiation_error.
nb_getval(-1, _) raises type_error(atom, -1).
nb_linkval(_, v) raises instantiation_error.
nb_linkval(-1, v) raises type_error(atom, -1).
nb_setval(_, v) raises instantiation_error.
nb_setval(-1, v) raises type_error(atom, -1).
nth_clause(_, _, foo) raises type_error(db_reference, foo).
print_message(_, a) raises instantiation_error.
print_message(-1, a) raises type_error(atom, -1).
print_message_lines(_, '', []) raises instantiation_error.
print_message_lines(foo, '', []) raises existence_error(stream, foo).
print_message_lines(f(x), '', []) raises type_error(output, f(x)).
recorda(_, v) raises instantiation_error.
recorda(1.5, v) raises type_error(key, 1.5).
recorda(_, v, _) raises instantiation_error.
recorda(1.5, v, _) raises type_error(key, 1.5).
recorda(k, v, foo) raises uninstantiation_error(foo).
recorded(1.5, _) raises type_error(key, 1.5).
recorded(1.5, _, _) raises type_error(key, 1.5).
recorded(k, _, foo) raises type_error(db_reference, foo).
recordz(_, v) raises instantiation_error.
recordz(1.5, v) raises type_error(key, 1.5).
recordz(_, v, _) raises instantiation_error.
recordz(1.5, v, _) raises type_error(key, 1.5).
recordz(k, v, foo) raises uninstantiation_error(foo).
retract(fixed(1)) raises permission_error(modify, static_procedure, fixed/1).
retract((atom(_) :- true)) raises permission_error(modify, static_procedure, atom/1).
retract((_ :- true)) raises instantiation_error.
retract(_) raises instantiation_error.
retract(-1) raises type_error(callable, -1).
retractall(fixed(_)) raises permission_error(modify, static_procedure, fixed/1).
retractall(_) raises instantiation_error.
retractall(-1) raises type_error(callable, -1).
assertz((rules(a) => true)), rules(c) raises existence_error(matching_rule, rules(c)).
set_flag(_, 1) raises instantiation_error.
set_flag(1.5, 1) raises type_error(key, 1.5).
set_flag(k, _) raises instantiation_error.
set_flag(k, f(x)) raises type_error(flag_value, f(x)).
set_prolog_flag(bounded, true) raises permission_error(modify, flag, bounded).
set_prolog_flag(unknown, other) raises domain_error(unknown, other).
create_prolog_flag(locked, a, [access(read_only)]), set_prolog_flag(locked, b) raises permission_error(modify, flag, locked).
set_prolog_flag(stack_limit, a) raises type_error(integer, a).
set_prolog_flag(_, codes) raises instantiation_error.
set_prolog_flag(-1, codes) raises type_error(atom, -1).
set_prolog_flag(double_quotes, _) raises instantiation_error.
set_prolog_flag(double_quotes, foo) raises domain_error(double_quotes, foo).
set_prolog_flag(double_quotes, -1) raises type_error(atom, -1).
statistics(nothing, _) raises domain_error(statistics_key, nothing).
statistics(_, _) raises instantiation_error.
statistics(foo, _) raises domain_error(statistics_key, foo).
statistics(-1, _) raises type_error(atom, -1).
style_check(_) raises instantiation_error.
style_check(foo) raises type_error('+|-|?(Flag)', foo).
use_module(library(nothing)) raises existence_error(source_sink, library(nothing)).
use_module(_) raises instantiation_error.
use_module(foo) raises existence_error(source_sink, foo).
use_module(_, []) raises instantiation_error.
use_module(foo, []) raises existence_error(source_sink, foo).
snapshot(_) raises instantiation_error.
snapshot(1) raises type_error(callable, 1).
transaction(_) raises instantiation_error.
transaction(1) raises type_error(callable, 1).
transaction(true, foo) raises type_error(list, foo).
transaction(true, true, _) raises instantiation_error.
transaction(true, true, 1) raises type_error(mutex, 1).
det(foo) raises type_error(predicate_indicator, foo).
det(atom_length/2) raises permission_error(modify, static_procedure, atom_length/2).
module_transparent(foo) raises type_error(predicate_indicator, foo).
table(_) raises instantiation_error.
untable(_) raises instantiation_error.
rule(_, _) raises instantiation_error.
rule(_, _, foo) raises type_error(db_reference, foo).
unwrap_predicate(_, a) raises instantiation_error.
