% Where clauses were read, and what else clause_property/2 tells.
:- dynamic changing/1.
:- discontiguous fixed/1, changing/1.
:- multifile shared/1.

fixed(1).
fixed(X) :-
    changing(X).
changing(1).
:- include(loading/included).
fixed(last).
changing(X) :- X = last.
shared(own).
word --> [a].

term_expansion(twice(X), [made(X), made(X)]).
twice(it).

shown(file(Path), file(Base)) :- !, exists_file(Path), is_absolute_file_name(Path), file_base_name(Path, Base).
shown(source(Path), source(Base)) :- !, shown(file(Path), file(Base)).
shown(Property, Property) :- Property \= size(_).

properties(Head, Shown) :-
    clause(Head, _, Reference),
    findall(One, ( clause_property(Reference, Property), shown(Property, One) ), Shown).

t(static, Ps) :- properties(fixed(_), Ps).
t(dynamic, Ps) :- properties(changing(_), Ps).
t(grammar, Ps) :- properties(word(_, _), Ps).
t(expanded, Ps) :- properties(made(_), Ps).
t(asserted, Ps) :- asserta(changing(first)), once(properties(changing(first), Ps)).
t(consulted, Ps) :- File = loading/late, consult(File), garbage_collect_atoms, ( properties(late:late(_), Ps) ; properties(shared(_), Ps) ).
t(erased, Before-After) :-
    assertz(changing(gone), R), findall(x, clause_property(R, erased), Before),
    erase(R), findall(x, clause_property(R, erased), After).
t(one_property, Line) :- clause(fixed(last), true, R), clause_property(R, line_count(Line)), clause_property(R, fact).
t(unknown_property, P) :- clause(fixed(last), true, R), member(P, [colour(_), 1, file(none)]), clause_property(R, P).
t(far_down, Lines) :-
    tmp_file(long, File),
    setup_call_cleanup(open(File, write, Out), forall(between(1, 700, N), format(Out, "line(~d).~n", [N])), close(Out)),
    consult(File), delete_file(File), Head =.. [line, At],
    aggregate_all(count, ( clause(Head, true, R), clause_property(R, line_count(At)) ), Lines).

main :-
    forall(t(Name, Answer), format("~w: ~q~n", [Name, Answer])).
