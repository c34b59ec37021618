% Checks the properties of predicates, and the questions that a program can ask of the system.
:- dynamic counted/1, followed/1.
:- dynamic followed/1 as incremental.
:- table kept/1, following/1 as incremental.

kept(X) :- flag(runs, X, X + 1).
following(X) :- followed(X).
mixed(1).
mixed(X) :- X > 1.
first_even(X) :- prolog_current_choice(Choice), member(X, [1, 2, 3, 4]), X mod 2 =:= 0, prolog_cut_to(Choice).

has(Head, Properties, Held) :- include(predicate_property(Head), Properties, Held).

t(rules, N-R) :- predicate_property(mixed(_), number_of_clauses(N)), predicate_property(mixed(_), number_of_rules(R)).
t(line, L) :- predicate_property(mixed(_), line_count(L)).
t(file_among_all, B) :- predicate_property(mixed(_), P), P = file(F), file_base_name(F, B).
t(size, yes) :- predicate_property(mixed(_), size(S)), S > 0.
t(generation, yes) :-
    predicate_property(counted(_), last_modified_generation(G1)), assertz(counted(1)),
    predicate_property(counted(_), last_modified_generation(G2)), G2 > G1.
t(tables, P) :- member(H, [kept(_), following(_)]), has(H, [tabled(variant), tabled(incremental)], P).
t(incremental, P) :- has(followed(_), [incremental, (dynamic), tabled], P).
t(built_in_meta, S) :- member(H, [findall(_, _, _), call(_, _, _), (_, _), atom(_)]), predicate_property(H, meta_predicate(S)).
t(meta_is_transparent, P) :- has(maplist(_, _), [transparent], P).
t(attributes, P) :-
    public(mixed/1), non_terminal(mixed/1), noprofile(mixed/1), volatile(counted/1), thread_local(own/1),
    member(H, [mixed(_), counted(_), own(_)]),
    has(H, [(public), non_terminal, noprofile, (volatile), (thread_local), (dynamic)], P).
t(module_of_undefined, M) :- predicate_property(nothing, implementation_module(M)).
t(autoload, yes) :- once(predicate_property(transpose_pairs(_, _), autoload(_))).
t(hooks, P) :- member(H, [portray(_), message_hook(_, _, _), exception(_, _, _)]), has(H, [(dynamic), (multifile)], P).
t(portray_asserted, S) :-
    setup_call_cleanup(asserta(portray(secret) :- write(hidden), R), format(string(S), '~p', [f(secret)]), erase(R)).
t(made_static, X) :- assertz(sealed(1)), compile_predicates([sealed/1]), G = sealed(X), G, \+ predicate_property(G, (dynamic)).
t(static_rules, E) :- assertz((ruled(1) => true)), compile_predicates([ruled/1]), G = ruled(2), catch(G, error(E, _), true).
t(copied, X-B) :- copy_predicate_clauses(mixed/1, copy/1), clause(copy(X), B).

t(atoms, yes) :- current_atom(mixed), \+ current_atom(1), once(( current_atom(A), A == first_even )).
t(blobs, T) :- member(B, [a, [], 1]), current_blob(B, T).
t(flags, K) :- flag(f(x), _, 1), current_flag(K), compound(K).
t(cut_to, X) :- first_even(X).
t(same_digest, L) :- variant_sha1(f(X, _, X), D), variant_sha1(f(Y, _, Y), D), atom_length(D, L).
t(other_digests, N) :-
    Terms = [f(X, X), f(_, _), a, "a", 1, 1.0, [a], f(ab, c), f(a, bc), 1r3, 100000000000000000000],
    maplist(variant_sha1, Terms, Ds), sort(Ds, Distinct), length(Distinct, N).
t(variant_hash, yes) :- variant_hash(f(_), H), variant_hash(f(_), H), integer(H).
t(abstract, A) :- between(0, 2, N), size_abstract_term(N, f(g(h(i(a))), k(l), [1, 2], b), A).
t(near, D) :-
    member(A-B, [abc-abc, abcd-abxd, abcd-abd, abcd-abdc, foo_bar-fooBar, foo_bar-bar_foo, abcd-wxyz]), dwim_match(A, B, D).
t(far, yes) :- \+ dwim_match(table, chair).
t(meant, G) :- dwim_predicate(frist_even(_), G).
t(prefix, P) :- member(P, [ab, b, '']), atom_prefix(abc, P).
t(collation, K) :- setlocale(collate, _, 'C'), collation_key(abc, K).
t(wildcard, C) :- member(C, [true, false]), wildcard_match("A*", "abc", [case_sensitive(C)]).
t(statistics, K) :- member(K, [gctime, heapused, clauses, predicates, modules]), statistics(K, V), number(V).
t(stacks, yes) :- prolog_stack_property(global, limit(L)), current_prolog_flag(stack_limit, L).
t(collecting, yes) :- garbage_collect_clauses, trim_heap, set_prolog_gc_thread(false).
t(untraced, X) :- leash(-all), visible(+all), notrace(member(X, [1, 2])).

t(module_tables, X-Y-Z) :- kept(X), kept(Y), abolish_module_tables(user), kept(Z).
t(other_tables, Y-Z) :- abolish_private_tables, kept(Y), abolish_nonincremental_tables, kept(Z).
t(tabled_call, X) :- tabled_call(member(X, [a, a])), not_exists(member(X, [b])).

t(thread, T-P) :- thread_self(T), is_thread(T), thread_property(T, status(P)), thread_statistics(T, cputime, _).
t(thread_start, X) :- thread_initialization(nb_setval(started, now)), nb_getval(started, X).
t(mutex, A-B) :-
    mutex_create(M), mutex_lock(M), mutex_trylock(M), mutex_unlock(M), mutex_property(M, status(A)),
    mutex_unlock(M), mutex_property(M, status(B)), mutex_destroy(M).
t(mutex_alias, M) :- mutex_create(M, [alias(door)]), mutex_unlock_all.

t(trie, Found) :-
    trie_new(T), is_trie(T), once(current_trie(T)), trie_insert(T, f(_), 1), \+ trie_insert(T, f(_), 1),
    trie_insert(T, f(a), 2, Handle), trie_term(Handle, Key), trie_update(T, f(_), g(_)), trie_lookup(T, f(_), Value),
    findall(V, trie_gen(T, f(a), V), Vs), msort(Vs, All), trie_delete(T, f(a), Old), trie_property(T, value_count(N)),
    findall(K-W, trie_gen(T, K, W), Left), trie_destroy(T), \+ is_trie(T),
    Found = [Key, Value, All, Old, N, Left].
t(trie_compiled, K-V) :- trie_new(T), trie_insert(T, a, 1), trie_gen_compiled(T, K, V).
t(trie_of_keys, K-L) :- trie_new(T), trie_insert(T, k(X, X)), trie_gen(T, K), trie_gen_compiled(T, L).

t(serialised, Back) :- fast_term_serialized(f(X, "s", 'a b', [1.5|X], - 1, '$VAR'(1)), S), fast_term_serialized(Term, S), Term =.. Back.
t(serialised_whole, V) :-
    X = f(X, Y), put_attr(Y, kept, 1), fast_term_serialized(X, S), fast_term_serialized(T, S), T = f(f(_, Z), _), get_attr(Z, kept, V).
t(notices, yes) :- version(format("one", [])), license(mit), license(mit, part), require([append/3]), abolish_nonincremental_tables([]).
t(printed_notices, yes) :-
    setup_call_cleanup(asserta(message_hook(_, _, _), R), (version, license), erase(R)).
t(grammar_rule, C) :- dcg_translate_rule((a --> b), _, C, _).
t(fast_streams, [A, B, C]) :-
    tmp_file(fast, F), open(F, write, O, [type(binary)]), fast_write(O, f(x)), fast_write(O, "two"), close(O),
    open(F, read, I, [type(binary)]), fast_read(I, A), fast_read(I, B), fast_read(I, C), close(I).
t(truncated_and_pending, Codes-Chars) :-
    tmp_file(cut, F), open(F, write, O), write(O, abcdef), seek(O, 2, bof, _), set_end_of_stream(O), close(O),
    open(F, read, I), fill_buffer(I), read_pending_codes(I, Codes, []), fill_buffer(I), read_pending_chars(I, Chars, _), close(I).
t(message, L) :- phrase(prolog:translate_message(format("~a", [x])), L).
t(message_lines, L) :- prolog:translate_message(format("a", []), L, [nl]).
t(no_link, L) :- read_link('.', L, _).

main :-
    forall(clause(t(Name, _), _),
           (   catch(findall(X, t(Name, X), Xs), error(Formal, _), Xs = Formal),
               \+ \+ ( numbervars(Xs, 0, _), print(Name = Xs), nl )
           )).
