% The errors of the predicates that ask about the system, and of tries and mutexes.
:- include('iso/error_driver').

abolish_module_tables(_) raises instantiation_error.
atom_prefix(_, a) raises instantiation_error.
collation_key(_, _) raises instantiation_error.
compile_predicates(foo) raises type_error(list, foo).
compile_predicates([nothing/1]) raises existence_error(procedure, user:nothing/1).
copy_predicate_clauses(_, a/1) raises instantiation_error.
fast_read(user_input, _) raises permission_error(fast_read, stream, user_input).
fast_write(user_output, a) raises permission_error(fast_write, stream, user_output).
fill_buffer(foo) raises existence_error(stream, foo).
leash(_) raises instantiation_error.
visible(_) raises instantiation_error.
mutex_create(f(x)) raises type_error(mutex, f(x)).
mutex_create(taken), mutex_create(_, [alias(taken)]) raises permission_error(create, mutex, taken).
mutex_destroy(nothing) raises existence_error(mutex, nothing).
mutex_lock(_) raises instantiation_error.
mutex_property(nothing, _) raises existence_error(mutex, nothing).
mutex_trylock(f(x)) raises type_error(mutex, f(x)).
mutex_create(open), mutex_unlock(open) raises permission_error(unlock, mutex, open).
non_terminal(foo) raises type_error(predicate_indicator, foo).
noprofile(foo) raises type_error(predicate_indicator, foo).
not_exists(_) raises instantiation_error.
notrace(_) raises instantiation_error.
prolog_cut_to(a) raises type_error(choice, a).
public(foo) raises type_error(predicate_indicator, foo).
read_link(_, _, _) raises instantiation_error.
read_pending_chars(foo, _, _) raises existence_error(stream, foo).
read_pending_codes(foo, _, _) raises existence_error(stream, foo).
set_end_of_stream(foo) raises existence_error(stream, foo).
set_prolog_gc_thread(foo) raises domain_error(gc_thread, foo).
setlocale(foo, _, _) raises domain_error(category, foo).
setlocale(all, _, nowhere) raises existence_error(locale, nowhere).
size_abstract_term(a, a, _) raises type_error(integer, a).
tabled_call(_) raises instantiation_error.
thread_initialization(_) raises instantiation_error.
thread_local(foo) raises type_error(predicate_indicator, foo).
thread_property(foo, _) raises existence_error(thread, foo).
thread_statistics(foo, cputime, _) raises existence_error(thread, foo).
trie_delete(foo, a, _) raises type_error(trie, foo).
trie_destroy(foo) raises type_error(trie, foo).
trie_gen(foo, _) raises type_error(trie, foo).
trie_gen(_, _, _) raises instantiation_error.
trie_gen_compiled(_, _) raises instantiation_error.
trie_gen_compiled(_, _, _) raises instantiation_error.
trie_insert(foo, a) raises type_error(trie, foo).
trie_new(T), trie_insert(T, a, 1), trie_insert(T, a, 2) raises permission_error(modify, trie_key, a).
trie_insert(foo, a, 1) raises type_error(trie, foo).
trie_insert(foo, a, 1, _) raises type_error(trie, foo).
trie_lookup(foo, a, _) raises type_error(trie, foo).
trie_term(_, _) raises instantiation_error.
trie_update(foo, a, 1) raises type_error(trie, foo).
freeze(X, true), variant_sha1(X, _) raises instantiation_error.
volatile(foo) raises type_error(predicate_indicator, foo).
wildcard_match("a", "a", foo) raises type_error(list, foo).
require(foo) raises type_error(predicate_indicator, foo).
dcg_translate_rule((1 --> a), _, _, _) raises type_error(callable, 1).
