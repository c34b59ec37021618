% An interpreter for a small imperative language, which leaves its loops by exceptions:
% environments, call/N, catch and throw.

run(skip, State, State).
run([], State, State).
run([Statement|Statements], State0, State) :- run(Statement, State0, State1), run(Statements, State1, State).
run(set(Name, Expression), State0, State) :- value(Expression, State0, Value), store(State0, Name, Value, State).
run(if(Test, Then, Else), State0, State) :-
    ( holds(Test, State0) -> run(Then, State0, State) ; run(Else, State0, State) ).
run(loop(Body), State0, State) :- catch(forever(Body, State0), left(State), true).
run(break, State, _) :- throw(left(State)).

forever(Body, State0) :- run(Body, State0, State), forever(Body, State).

holds(test(Relation, A, B), State) :- value(A, State, X), value(B, State, Y), call(Relation, X, Y).

value(N, _, N) :- integer(N), !.
value(Name, State, Value) :- atom(Name), !, memberchk(Name = Value, State).
value(A + B, State, Value) :- value(A, State, X), value(B, State, Y), Value is X + Y.
value(A * B, State, Value) :- value(A, State, X), value(B, State, Y), Value is X * Y.
value(A // B, State, Value) :- value(A, State, X), value(B, State, Y), Value is X // Y.
value(A mod B, State, Value) :- value(A, State, X), value(B, State, Y), Value is X mod Y.

store([], Name, Value, [Name = Value]).
store([Name = _|Rest], Name, Value, [Name = Value|Rest]) :- !.
store([Other|Rest0], Name, Value, [Other|Rest]) :- store(Rest0, Name, Value, Rest).

% Which start up to 300 gives the longest Collatz sequence?
collatz([ set(start, 1), set(longest, 0),
          loop([ if(test(>, start, 300), break, skip),
                 set(n, start), set(steps, 0),
                 loop([ if(test(=:=, n, 1), break, skip),
                        if(test(=:=, n mod 2, 0), set(n, n // 2), set(n, 3 * n + 1)),
                        set(steps, steps + 1) ]),
                 if(test(>, steps, longest), [set(longest, steps), set(best, start)], skip),
                 set(start, start + 1) ]) ]).

answer(Best, Longest) :-
    collatz(Program), run(Program, [], State),
    value(best, State, Best), value(longest, State, Longest).

top :- answer(231, 127).

main :- answer(Best, Longest), format("~d takes ~d steps~n", [Best, Longest]).
