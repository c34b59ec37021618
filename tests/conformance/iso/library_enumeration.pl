% The library enumerates arguments although arg/3 does not in this dialect.

main :-
    findall(Part, sub_term(Part, f(a, g(b))), Parts),
    writeq(Parts), nl,
    empty_nb_set(Set),
    add_nb_set(b, Set),
    add_nb_set(a, Set),
    nb_set_to_list(Set, Members),
    writeq(Members), nl.
