% A program that changes or makes up the attributes of library(clpfd) gets an error or a failure.
:- use_module(library(clpfd)).

show(Name, Goal) :-
    catch(( \+ \+ Goal -> Outcome = true ; Outcome = false ), error(Formal, _), class(Formal, Outcome)),
    writeln(Name: Outcome).

class(type_error(Type, _), type_error(Type)) :- !.
class(permission_error(Action, Type, _), permission_error(Action, Type)) :- !.
class(Formal, Formal).

% The first variable has holes, and a constraint of every kind.
model([X, Y, Z]) :-
    X in 1..3 \/ 100, Y in 1..2 \/ 4, Z in 1..3,
    X #\= Y, X + Y #\= 2 * Z, X + 1 #>= Z, X * Y #= _, X mod Z #= _,
    X #= 2 #<==> _, X in 1 \/ 3 #<==> _,
    all_distinct([X, Y, Z]), element(Z, [X, Y, 2], _),
    global_cardinality([X], [1-_, 2-_, 3-_, 100-_]),
    tuples_in([[X, Y]], [[1, 2], [2, 1], [3, 4], [100, 1], [2, 4]]),
    cumulative([task(X, 1, _, 1, _), task(Y, 1, _, 1, _)]),
    circuit([A, _, _]), A #\= X + 10.

solutions(Variables, Count) :- findall(x, label(Variables), All), length(All, Count).

solver_term(Term) :- compound(Term), functor(Term, Name, _), sub_atom(Name, 0, 1, _, $).

part(Term, Term) :- solver_term(Term).
part(Term, Part) :- solver_term(Term), arg(_, Term, Argument), part(Argument, Part).

every_part_is_locked :-
    model([X|_]),
    get_attr(X, clpfd, State),
    forall(( part(State, Part), member(Setter, [setarg, nb_setarg, nb_linkarg]) ),
           catch(( call(Setter, 1, Part, 0), fail ), error(permission_error(modify, _, _), _), true)).

% New is Term with one argument, at any depth, replaced, removed or added.
changed(Term, New) :-
    solver_term(Term),
    Term =.. [Name|Arguments],
    append(Before, [Argument|After], Arguments),
    (   member(Other, [0, -1, 7, 1152921504606846975, -1152921504606846976, [], _, f(x), New]),
        Middle = [Other]
    ;   member(Middle, [[], [Argument, Argument]])
    ;   changed(Argument, Other),
        Middle = [Other]
    ),
    append([Before, Middle, After], Changed),
    New =.. [Name|Changed].

every_change_is_harmless :-
    model([X|Others]),
    get_attr(X, clpfd, State),
    forall(( changed(State, New),
             member(Use, [( put_attr(X, clpfd, New), label([X|Others]) ),
                          ( put_attr(X, clpfd, New), copy_term(X, _, _) ),
                          clpfd:attr_unify_hook(New, 2)]) ),
           catch(ignore(Use), error(_, _), true)).

every_operand_is_harmless :-
    model(Variables),
    term_attvars(Variables, All),
    forall(( member(Variable, All), member(Value, [_, a, f(x), 1.5, 0, -5, 1000, 100000000000000000000]) ),
           catch(ignore(( del_attrs(Variable), Variable = Value, include(fd_var, Variables, Rest), label(Rest) )),
                 error(_, _), true)).

main :-
    show(locked, every_part_is_locked),
    show(changed, every_change_is_harmless),
    show(operands, every_operand_is_harmless),
    show(restored, ( model(Vs), solutions(Vs, N), N > 0, term_attvars(Vs, As), maplist(get_attrs, As, Chains),
                     maplist(put_attrs, As, Chains), solutions(Vs, N) )),
    show(copied, ( model(Vs), solutions(Vs, N), copy_term(Vs, Copy), solutions(Copy, N) )),
    show(with_hooks, ( model(Vs), solutions(Vs, N), maplist([V]>>freeze(V, true), Vs), solutions(Vs, N) )),
    show(made_up, put_attr(_, clpfd, '$fd'(5, 1, [], [], [], [], _))),
    show(made_up_chain, put_attrs(_, att(clpfd, '$fd'(1, 5, a, [], [], [], _), []))),
    show(made_up_later, ( put_attr(X, clpfd, Late), Late = '$fd'(a, b, c, d, e, f, g), X = 1 )),
    show(other_term, ( put_attr(X, clpfd, mine), get_attr(X, clpfd, mine) )),
    show(cyclic_chain, ( put_attr(X, a, 1), get_attrs(X, Chain), setarg(3, Chain, Chain), get_attr(X, b, _) )),
    show(given_chain, ( functor(Chain, att, 3), Chain = att(a, 1, []), put_attrs(X, Chain),
                        setarg(3, Chain, Chain), get_attr(X, b, _) )),
    show(bound_together, ( element(X, [1, 2, 3], Y), freeze(Y, true), [Y, X] = [1, a] )),
    show(short_task, '$fd_global'(cumulative, [1, _, _])),
    show(endless_split, '$fd_split'(0, _, _, _)).
