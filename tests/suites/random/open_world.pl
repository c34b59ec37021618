% What programs may call in a file that has goals which are only known when they run.

portray(portrayed(Goal)) :- ignore(Goal).

% The lambda `\X^Y^Goal`, which neither system has in its library.
\(Lambda, X, Y) :- copy_term_nat(Lambda, X^Y^Goal), call(Goal).

serve(Goal) :-
    reset(Goal, Ball, Rest),
    ( Rest == 0 -> true ; reply(Ball), serve(Rest) ).

reply(ask(Answer)) :- ignore(Answer = 1).
reply(choose(Answer)) :- either(2, a, Answer).
reply(tell(Term)) :- show(Term).

% Holds at every so many calls, but only among a program's first ten.
is_round(Period) :-
    nb_getval(round, Last),
    Round is Last + 1,
    nb_setval(round, Round),
    Round =< 10,
    Round mod Period =:= 0.
