% Checks the operations on whole terms on both sides of the sizes at which they change their method.

size(Size) :- member(Size, [0, 1, 11, 12, 13, 14, 31, 32, 33, 34, 63, 64, 65, 127, 128, 129, 400]).

% Term has Leaf at the end of a path through first arguments, last ones or wide ones.
around(_, 0, Leaf, Leaf) :- !.
around(wide, Size, Leaf, Term) :- !,
    findall(f(N), between(1, Size, N), Others),
    append(Others, [Leaf], Arguments),
    Term =.. [w|Arguments].
around(Shape, Size, Leaf, Term) :-
    layer(Shape, Size, Inner, Term),
    Smaller is Size - 1,
    around(Shape, Smaller, Leaf, Inner).

layer(left, N, Inner, f(Inner, N)).
layer(list, N, Inner, [g(N, 1.5, "s")|Inner]).
layer(shared, N, Inner, Term) :- ( N < 8 -> Term = f(Inner, Inner) ; Term = f(Inner) ).

check(searches, Shape, Size) :-
    around(Shape, Size, X, Open),
    around(Shape, Size, a, Closed),
    ground(Closed),
    nonground(Closed-Open-_, First),
    First == X,
    \+ unify_with_occurs_check(X, f(Open)),
    unify_with_occurs_check(_, f(Open)).
check(comparisons, Shape, Size) :-
    maplist(around(Shape, Size), [a, a, b, 1.0, f(a), X, X], [A, Again, B, Float, F, V, W]),
    A == Again, A \== B, A \== V, V == W,
    A \= B, \+ A \= V,
    compare(=, A, Again),
    msort([F, B, A, Float, V], Sorted),
    Sorted == [V, Float, A, B, F],
    f(A, 1) @< f(Again, 2).
check(ground_parts_are_shared, Shape, Size) :-
    around(Shape, Size, k(a), Ground),
    around(Shape, Size, k(X), Open),
    copy_term(t(Ground, Open, Ground, Open, X), t(G1, O1, G2, O2, Y)),
    same_term(G1, Ground), same_term(G2, Ground), same_term(O1, O2),
    O1 =@= Open, term_variables(O1, [Only]), Only == Y, X \== Y,
    copy_term(Open-Ground, _-G3), same_term(G3, Ground),
    duplicate_term(Ground, Duplicate), Duplicate == Ground, \+ same_term(Duplicate, Ground).
check(attributes_are_copied, Shape, Size) :-
    around(Shape, Size, Y, Value),
    put_attr(X, note, Value-X),
    around(Shape, Size, X, Term),
    copy_term(Term-Y, Copy-Z),
    garbage_collect,
    term_variables(Copy, [New]),
    New \== X,
    get_attr(New, note, Held-Self),
    Self == New,
    term_variables(Held, [Inner]), Inner == Z, Z \== Y,
    copy_term_nat(Term, Plain), term_attvars(Plain, []).
check(cycles_end, Shape, Size) :-
    around(Shape, Size, c(Ground), Ground),
    around(Shape, Size, c(Other), Other),
    around(Shape, Size, c(Open, X), Open),
    ground(Ground), Ground == Other, compare(=, Ground, Other),
    nonground(Ground-Open, First), First == X,
    copy_term(Open-Ground-X, OpenCopy-GroundCopy-Y),
    GroundCopy == Ground, X \== Y, OpenCopy \== Open,
    X = Y, OpenCopy == Open.

tails([], []).
tails([Item|Items], [[Item|Items]-_|Tails]) :- tails(Items, Tails).

% Each would take quadratic or exponential time if what is ground were searched again and again.
shared_ground :-
    numlist(1, 20000, List),
    tails(List, Tails),
    copy_term(Tails, Copy),
    last(Copy, [20000]-_),
    append(List, _, Partial),
    copy_term(Partial, Other), Other =@= Partial,
    length(Levels, 200),
    foldl(double, Levels, leaf, Tree),
    copy_term(Tree-_, Same-_), same_term(Same, Tree).

double(_, Tree, f(Tree, Tree)).

unused(f(_, _, _, a, g(_, _, _, _), h(_, _), _, _, _), [_, _, _|_]).
unused_built(Term) :- same(Term, f(_, _, _, a, g(_, _, _, _), X, _, _, _, X)).
same(X, X).

unused_arguments :-
    unused(Term, List), unused_built(Built),
    \+ \+ ( numbervars(Term-List-Built, 0, _), print(Term-List-Built), nl ),
    unused(f(1, 2, 3, A, G, h(4, 5), 6, 7, 8), [1, 2, 3]), A == a, G = g(1, 2, 3, 4),
    \+ unused(f(1, 2, 3, b, _, _, 6, 7, 8), _).

report(Name, Goal) :- ( call(Goal) -> writeln(Name-holds) ; writeln(Name-fails) ).

main :-
    forall(( member(Check, [searches, comparisons, ground_parts_are_shared, attributes_are_copied,
                            cycles_end]),
             member(Shape, [left, list, wide, shared])
           ),
           report(Check-Shape, forall(size(Size), check(Check, Shape, Size)))),
    report(shared_ground, shared_ground),
    report(unused_arguments, forall(between(1, 2, _), unused_arguments)).
