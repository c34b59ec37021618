% Checks assocs, red-black trees, heaps, ordered sets, graphs and non-backtrackable sets.
% A fixed pseudo-random sequence of integers below Range.
numbers(Count, Range, L) :- findall(X, (between(1, Count, I), X is (I*I*7919 + I*31) mod 10007 mod Range), L).
toggle_assoc(K, A0, A) :- ( del_assoc(K, A0, _, A) -> true ; put_assoc(K, A0, K, A) ), is_assoc(A).
toggle_tree(K, T0, T) :- ( rb_delete(T0, K, T) -> true ; rb_insert_new(T0, K, K, T) ), is_rbtree(T).
put_key(K, A0, A) :- put_assoc(K, A0, x, A).
push(P, H0-I, H-J) :- add_to_heap(H0, P, I, H), J is I+1.
tree(T) :- list_to_rbtree([c-3, a-1, e-5, b-2], T).
add_value(_-V, A, B) :- B is A+V.
graph(G) :- vertices_edges_to_ugraph([f], [a-b, a-c, b-d, c-d, e-c], G).

t(assoc_stays_balanced, Ks) :- numbers(400, 60, L), empty_assoc(E), foldl(toggle_assoc, L, E, A), assoc_to_keys(A, Ks).
t(assoc_shape_after_puts, A) :- numbers(12, 50, L), empty_assoc(E), foldl(put_key, L, E, A).
t(assoc_shape_from_list, A) :- list_to_assoc([a-1, b-2, c-3, d-4, e-5], A).
t(assoc_replace, O-L) :- list_to_assoc([a-1, b-2], A), get_assoc(b, A, O, B, new), assoc_to_list(B, L).
t(assoc_del_max, K-L) :- list_to_assoc([a-1, b-2, c-3], A), del_max_assoc(A, K, _, B), assoc_to_keys(B, L).
t(assoc_unbound, V) :- get_assoc(a, _, V).
t(assoc_not_pairs, A) :- list_to_assoc([a], A).
t(assoc_unordered, A) :- ord_list_to_assoc([b-1, a-1], A).
t(tree_stays_balanced, Ks) :- numbers(400, 60, L), rb_new(E), foldl(toggle_tree, L, E, T), rb_keys(T, Ks).
t(tree_lookup, V) :- tree(T), member(K, [a, d, e]), rb_lookup(K, V, T).
t(tree_ends, A-B) :- tree(T), rb_min(T, A, _), rb_max(T, B, _).
t(tree_next, K-N) :- tree(T), member(K, [a, b, c, e]), rb_next(T, K, N, _).
t(tree_previous, K-N) :- tree(T), member(K, [a, b, c, e]), rb_previous(T, K, N, _).
t(tree_updates, O-L) :- tree(T), rb_update(T, a, O, 7, U), rb_apply(U, b, succ, V), rb_insert(V, c, 0, W), rb_visit(W, L).
t(tree_maps, L) :- tree(T), ( rb_map(T, succ, U) ; rb_partial_map(T, [a, c], succ, U) ), rb_visit(U, L).
t(tree_fold_and_size, S-N) :- tree(T), rb_fold(add_value, T, 0, S), rb_size(T, N).
t(tree_in, K-V) :- tree(T), rb_in(K, V, T).
t(tree_del_ends, L) :- tree(T), rb_del_min(T, _, _, U), rb_del_max(U, _, _, V), rb_keys(V, L).
t(tree_clone, L) :- tree(T), rb_clone(T, _, L).
t(heap_order_of_ties, L) :- numbers(40, 5, Ps), empty_heap(E), foldl(push, Ps, E-0, H-_), is_heap(H), heap_to_list(H, L).
t(heap_delete, P-L) :- list_to_heap([1-a, 2-b, 3-c, 4-b], H), delete_from_heap(H, P, b, R), heap_to_list(R, L).
t(heap_merge, N-A-B) :- list_to_heap([3-c, 1-a], H), singleton_heap(S, 2, b), merge_heaps(H, S, M), heap_size(M, N), min_of_heap(M, _, A, _, B).
t(set_split, C-D) :- ord_intersection([a, c], [b, c], C, D).
t(set_intersection_of_many, C) :- ord_intersection([[a, b, c], [b, c], [a, c]], C).
t(set_select, S) :- ( ord_selectchk(a, [a, b], S) ; ord_selectchk(a, S, [b]) ).
t(graph, G-E) :- graph(G), edges(G, E).
t(graph_sorted, L) :- graph(G), top_sort(G, L).
t(graph_cycle, L) :- top_sort([a-[b], b-[a]], L).
t(graph_changes, H) :- graph(G), ( add_edges(G, [z-a], H) ; del_edges(G, [a-b, y-z], H) ; add_vertices(G, [g, a], H) ; del_vertices(G, [c], H) ).
t(graph_derived, H) :- graph(G), ( transpose_ugraph(G, H) ; transitive_closure(G, H) ; complement(G, H) ; compose(G, G, H) ; connect_ugraph(G, _, H) ).
t(graph_reachable, N-L) :- graph(G), neighbours(a, G, N), reachable(e, G, L).
t(nb_set_grows, N-Sum) :- empty_nb_set(S), numbers(500, 200, L), forall(member(X, L), add_nb_set(X, S)),
    size_nb_set(S, N), aggregate_all(sum(X), gen_nb_set(S, X), Sum).
t(nb_set_variants, New) :- empty_nb_set(S), member(X, [f(_), f(_), f(a), g(Y, Y), g(_, _)]), add_nb_set(X, S, New).

main :-
    run([assoc_stays_balanced, assoc_shape_after_puts, assoc_shape_from_list, assoc_replace,
         assoc_del_max, assoc_unbound, assoc_not_pairs, assoc_unordered, tree_stays_balanced,
         tree_lookup, tree_ends, tree_next, tree_previous, tree_updates, tree_maps,
         tree_fold_and_size, tree_in, tree_del_ends, tree_clone, heap_order_of_ties, heap_delete,
         heap_merge, set_split, set_intersection_of_many, set_select, graph, graph_sorted,
         graph_cycle, graph_changes, graph_derived, graph_reachable, nb_set_grows,
         nb_set_variants]).

% Each line shows the label, any side effects, then all answers or the error.
run([]).
run([Label|Labels]) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term(Rs, Copy), numbervars(Copy, 0, _),
    writeq(Copy), nl,
    run(Labels).
