% A file that is loaded at run time replaces the program's own predicates, or gives a library's name
% another meaning by an import.
greeting(hello).
format_name(Name, Name).
greet(Name, Greeting-Shown) :- greeting(Greeting), format_name(Name, Shown).

untouched(0, Sum, Sum) :- !.
untouched(N, Sum0, Sum) :- Sum1 is Sum0 + N, M is N - 1, untouched(M, Sum1, Sum).

write_file(File, Terms) :-
    setup_call_cleanup(open(File, write, Out),
                       forall(member(Term, Terms), ( write_canonical(Out, Term), format(Out, '.~n', []) )),
                       close(Out)).

report :-
    greet(ann, Greeted), untouched(1000, 0, Sum), sum_list([1, 2], Listed),
    print(Greeted/Sum/Listed), nl.

main :-
    report,
    use_module(library(lists), [last/2]),
    write_file('names.pl', [ greeting(hi), (format_name(Name, Upper) :- upcase_atom(Name, Upper)) ]),
    consult('./names.pl'),
    report,
    write_file('sums.pl', [ (:- module(sums, [sumlist/2])), sumlist(_, many) ]),
    use_module('./sums.pl'),
    sumlist([1, 2], Sum), print(Sum), nl.
