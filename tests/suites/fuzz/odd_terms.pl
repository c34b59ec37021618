% Calls random built-ins, the internal ones too, with random arguments: handles that are stale or
% made up, continuations that have been tampered with, and numbers at the edges.
% Any outcome will do. Standard error shows each goal before it is called.

:- module(driver, []).
:- use_module(library(clpfd)).
:- include(builtins).
:- dynamic user:fact/1.
:- table tabled/2, best(_, min).

tabled(Goal, Number) :- member(Number, [1, 2]), user:Goal.
tabled(Goal, Number) :- tabled(Goal, Smaller), Smaller < 3, user:Goal, Number is Smaller + 1.

best(Goal, Number) :- member(Number, [2, 1]), user:Goal.

constant(Constant) :-
    random_member(Constant,
                  [ 0, 1, 2, 3, -1, 255, 1025, 55296, 1114112, 4294967296, 1152921504606846975,
                    -1152921504606846976, 9223372036854775807, -9223372036854775808,
                    100000000000000000000, 0.0, -1.5, 1.0e308, 1.0Inf, 1.5NaN, 1r3, inf,
                    a, é, '', 'a b', [], {}, true, fail, !, user, lists, xfx, fy, @<, =, #=, utf8,
                    text, bof, fact, min, "", "é", "1", "f(X", "~w~a", "~*c~t~3|", "%Y%c", `ab`, f()
                  ]).

name(Name) :-
    random_member(Name,
                  [ f, fact, -, +, *, /, //, :, ',', ;, :-, -->, =, .., \/, ^, **, <<, '[|]', '$VAR',
                    '$stream', '$clause', '$state', '$frame', '$stream_position', att, '$wake', min,
                    lattice, max_depth, variable_names, alias, position, encoding, atom, codes,
                    digit, to_lower, date, priority
                  ]).

odd(Depth, Shared, Term) :-
    ( Depth > 0 -> random_between(1, 20, Kind) ; random_between(1, 9, Kind) ),
    Inner is Depth - 1,
    odd(Kind, Inner, Shared, Term).

odd(Kind, _, _, Term) :- Kind =< 5, !, constant(Term).
odd(Kind, _, Shared, Term) :- Kind =< 9, !, random_member(Term, Shared).
odd(Kind, Depth, Shared, Term) :- Kind =< 12, !, odd_list(3, Depth, Shared, Term).
odd(Kind, Depth, Shared, Term) :-
    Kind =< 16, !,
    name(Name),
    odd_list(2, Depth, Shared, Arguments),
    Term =.. [Name|Arguments].
odd(17, Depth, Shared, Goal) :- !, goal(Depth, Shared, Goal).
odd(18, Depth, Shared, Term) :- !, odd(Depth, Shared, Part), random_member(Term, [[Part|Term], Term-Part]).
odd(_, Depth, Shared, Frames) :- forged_frames(Depth, Shared, Frames).

odd_list(Most, Depth, Shared, Items) :-
    random_between(1, Most, Length),
    length(Items, Length),
    maplist(odd(Depth, Shared), Items).

% The frames of a continuation, with one of their terms replaced.
forged_frames(Depth, Shared, Frames) :-
    random_member(Goal,
                  [ ( shift(x) -> true ; true ), ( shift(x) *-> ! ; true ), once(shift(x)),
                    catch((shift(x), !), _, true), findall(a, shift(x), _), \+ shift(x),
                    setup_call_cleanup(shift(x), true, true), call_cleanup(shift(x), true),
                    ( freeze(Woken, shift(x)), Woken = 1, atom(a) ), forall(shift(x), true)
                  ]),
    reset(Goal, x, Continuation),
    Continuation = call_continuation(Frames),
    random_member(Frame, Frames),
    functor(Frame, _, Arity),
    random_between(1, Arity, Position),
    odd(Depth, Shared, Term),
    setarg(Position, Frame, Term).

goal(Depth, Shared, Goal) :-
    random_between(1, 12, Kind),
    goal(Kind, Depth, Shared, Goal).

goal(1, Depth, Shared, (First, Second)) :- !, goal(Depth, Shared, First), goal(Depth, Shared, Second).
goal(2, Depth, Shared, Goal) :- !,
    goal(Depth, Shared, Inner),
    random_member(Goal, [ driver:tabled(Inner, _), driver:best(Inner, _), (freeze(Woken, Inner), Woken = 1),
                          call_cleanup((member(_, [1, 2]), Inner), Inner), (fact(_), Inner)
                        ]).
goal(3, Depth, Shared, call_continuation(Frames)) :- Depth > 1, !, forged_frames(0, Shared, Frames).
goal(_, Depth, Shared, Goal) :-
    nb_getval(builtins, Builtins),
    functor(Builtins, _, Count),
    random_between(1, Count, Number),
    arg(Number, Builtins, Name/Arity),
    length(Arguments, Arity),
    maplist(odd(Depth, Shared), Arguments),
    Goal =.. [Name|Arguments].

try :-
    open_string("p(X, 'é'). 1", In),
    open_null_stream(Out),
    retractall(user:fact(_)),
    assertz(user:fact(1)),
    assertz(user:fact(2), Reference),
    [Low, High] ins 0..9, Low #< High,
    freeze(Frozen, true),
    once(goal(2, [_, _, _, f(_, _), In, Out, Reference, Low, Frozen, [Low, High]], Goal)),
    format(user_error, "~N?- ~W~n", [Goal, [quoted(true), max_depth(12)]]),
    % This runs a query of its own, past which no goal can cut.
    with_output_to(string(_), attempt(Goal)),
    close(In),
    close(Out).

attempt(Goal) :-
    \+ catch(call_with_inference_limit((user:Goal, fail), 2000, _), _, fail) -> true ; true.

main(Seed, Calls) :-
    findall(Name/Arity, (builtin(Name, Arity, Effect), Effect \== 'System'), All),
    Builtins =.. [all|All],
    nb_setval(builtins, Builtins),
    between(1, Calls, Number),
    Own is Seed + Number,
    set_random(seed(Own)),
    ( catch(try, _, true) -> true ; true ),
    fail.
main(_, _).
