% Loads a benchmark into SWI-Prolog. That system compiles some of its own predicates inline even
% if the program defines them, and so skips the program's work: chat_parser's string/1 becomes a
% type test that fails. Such predicates are renamed as the program loads.

:- module(bench_swipl, [bench_load/1]).

:- dynamic clash/2.

bench_load(File) :-
    prompt(_, ''),
    setup_call_cleanup(open(File, read, Stream), note_clashes(Stream), close(Stream)),
    (   clash(_, _)
    ->  assertz((user:term_expansion(Term, Renamed) :- bench_swipl:rename_in(File, Term, Renamed)))
    ;   true
    ),
    load_files(user:File, []).

note_clashes(Stream) :-
    repeat,
    read_term(Stream, Term, [syntax_errors(quiet)]),
    (   Term == end_of_file
    ->  !
    ;   head(Term, Head),
        functor(Head, Name, Arity),
        current_predicate(system:Name/Arity),
        assertz(clash(Name, Arity)),
        fail
    ).

head((Head :- _), Head) :- !, compound(Head), Head \= _:_.
head(Head, Head) :- compound(Head), Head \= _:_, Head \= (:- _), Head \= (_ --> _), Head \= (_ => _).

rename_in(File, Term, Renamed) :-
    prolog_load_context(source, Source),
    same_file(Source, File),
    rename(Term, Renamed).

rename(Term, Renamed) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        length(Arguments, Arity),
        ( clash(Name, Arity) -> atom_concat(own_, Name, NewName) ; NewName = Name ),
        rename_all(Arguments, NewArguments),
        compound_name_arguments(Renamed, NewName, NewArguments)
    ;   Renamed = Term
    ).

rename_all([], []).
rename_all([Term|Terms], [Renamed|Rest]) :- rename(Term, Renamed), rename_all(Terms, Rest).
