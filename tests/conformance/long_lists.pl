% Library predicates whose work must not grow with the square of a list's length.

show(Goal, Result) :-
    \+ \+ ( ( call(Goal) -> numbervars(Result, 0, _), print(Result) ; write(no) ), nl ).

starts_with(List, First, _) :- List = [First|_].

add(Total, Number) :- arg(1, Total, Old), New is Old + Number, setarg(1, Total, New).

main :-
    numlist(1, 30000, Long),
    show(foreach(member(X, Long), starts_with(Long, First, X)), First),
    show(( Total = total(0), foreach(between(1, 4, X), add(Total, X)) ), Total),
    show(forall(member(_, Long), ord_selectchk(1, Long, _)), yes),
    show(ord_selectchk(b, [a, b, c], Rest), Rest),
    show(ord_selectchk(b, [a, c], Rest), Rest),
    show(ord_selectchk(b, Set, [a, c]), Set),
    show(( length(Many, 10000), sub_term_shared_variables(Many, f(Many, Many), Shared),
           length(Shared, Count) ), Count),
    show(sub_term_shared_variables(g(X, Y, Y), f(g(X, Y, Y), X, _), Shared), X-Y-Shared).
