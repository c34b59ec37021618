% A predicate of `=>` rules that is declared dynamic after them takes more rules.
size(small, Size) => Size = 1.
:- dynamic size/2.

main :-
    assertz((size(large, Size) => Size = 9)),
    size(small, Small), size(large, Large), print(Small-Large), nl,
    catch(size(none, _), error(Error, _), ( functor(Error, Kind, _), print(Kind), nl )).
