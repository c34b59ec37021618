% Reads each text of the file `texts`, and prints the terms that do not read back as written.

main :-
    open(texts, read, In, [encoding(utf8), bom(false)]),
    read_string(In, _, All),
    atomic_list_concat(Texts, '\1\', All),
    forall(member(Text, Texts), try(Text)).

try(Text) :-
    ignore(catch(atom_number(Text, _), error(syntax_error(_), _), true)),
    setup_call_cleanup(open_string(Text, In), read_all(In), close(In)).

read_all(In) :-
    Options = [variable_names(_), singletons(_), subterm_positions(_), comments(_)],
    catch(read_term(In, Term, Options), error(syntax_error(_), _), Term = refused),
    forall(member(Way, [[], [ignore_ops(true)], [spacing(next_argument)]]), check(Term, Way)),
    ( at_end_of_stream(In) -> true ; read_all(In) ).

% As in SWI-Prolog, '.'(1, 2) is written with a dot between its arguments, and so reads as a float.
check(Term, _) :-
    sub_term(Part, Term),
    compound(Part),
    compound_name_arity(Part, '.', 2),
    Part \= [_|_],
    !.
check(Term, Way) :-
    with_output_to(atom(Text), (write_term(Term, [quoted(true)|Way]), write(' .'))),
    (   catch(read_term_from_atom(Text, Again, []), error(syntax_error(_), _), fail),
        =@=(Again, Term)
    ->  true
    ;   write(Text), nl
    ).
