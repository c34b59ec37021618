% Checks clauses at and beyond the sizes that the translator compiles.
joined([Last], _, Last) :- !.
joined([First|More], Operator, Term) :- joined(More, Operator, Rest), Term =.. [Operator, First, Rest].

steps(0, X, X, []) :- !.
steps(N, X, Z, [Y is X+1|Goals]) :- M is N-1, steps(M, Y, Z, Goals).

term_expansion(long, (long(X, Y) :- Body)) :-
    steps(2000, X, Y, Goals), joined(Goals, ',', Body).
term_expansion(chain, (chain(X, R) :- Body)) :-
    numlist(1, 300, Numbers),
    findall(X-R-(X =:= N -> R = N), member(N, Numbers), Triples),
    maplist(branch(X, R), Triples, Branches),
    joined(Branches, ;, Body).
term_expansion(wide, [(Last :- !), (Step :- M is N-1, Z is A*3, Call), (wide(Results) :- Start)]) :-
    length([A|Inputs], 100), length(Outputs, 100), numlist(1, 100, Numbers),
    append([[0, A|Inputs], [A|Inputs]], LastArguments), Last =.. [turn|LastArguments],
    append([[N, A|Inputs], Outputs], StepArguments), Step =.. [turn|StepArguments],
    append([[M|Inputs], [Z|Outputs]], CallArguments), Call =.. [turn|CallArguments],
    append([[5000|Numbers], Outputs], StartArguments), Turn =.. [turn|StartArguments],
    Start = (Turn, Results = Outputs).
term_expansion(many, (many(F, N, R) :- F = Pattern, ( N > 0 -> M is N*N, R = Result ; R = none ))) :-
    length(Variables, 1100), Pattern =.. [f|Variables], Result =.. [g, M|Variables].

branch(X, R, X-R-Branch, Branch).

long.
chain.
wide.
many.

main :-
    long(0, A), writeln(A),
    forall(member(X, [1, 150, 300, 2.0]), ( chain(X, R), writeln(R) )),
    wide([B|_]), writeln(B),
    functor(F, f, 1100), many(F, 10000000000000, G), arg(1, G, C), writeln(C).
