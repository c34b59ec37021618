% clpfd_job_shop.pl for GNU Prolog's solver.

% Each job is its operations in order, as Machine-Duration.
jobs([[2-1, 0-3, 1-6, 3-7, 5-3, 4-6], [1-8, 2-5, 4-10, 5-10, 0-10, 3-4],
      [2-5, 3-4, 5-8, 0-9, 1-1, 4-7], [1-5, 0-5, 2-5, 3-3, 4-8, 5-9],
      [2-9, 1-3, 4-5, 5-4, 0-3, 3-1], [1-3, 3-3, 5-9, 0-10, 4-4, 2-1]]).

schedule(Deadline, Starts) :-
    jobs(Jobs),
    maplist(job(Deadline), Jobs, Starts, Nested),
    flatten(Nested, Operations),
    machines(Operations, Orders, []),
    fd_labeling(Orders),
    flatten(Starts, Times),
    fd_labeling(Times).

job(_, [], [], []).
job(Deadline, [Machine-Duration|Later], [Start|Starts], [on(Machine, Start, Duration)|More]) :-
    fd_domain(Start, 0, Deadline),
    job(Deadline, Later, Starts, More),
    ( Starts = [Next|_] -> true ; Next = Deadline ),
    Start + Duration #=< Next.

% Of two operations on one machine, one comes first.
machines([], Orders, Orders).
machines([Operation|Others], Orders, Rest) :-
    rivals(Others, Operation, Orders, Later),
    machines(Others, Later, Rest).

rivals([], _, Orders, Orders).
rivals([on(Other, Begin, Length)|Others], on(Machine, Start, Duration), Orders, Rest) :-
    (   Other == Machine
    ->  Start + Duration #=< Begin #<=> Before,
        Begin + Length #=< Start #<=> After,
        Before + After #= 1,
        Orders = [After|Later]
    ;   Orders = Later
    ),
    rivals(Others, on(Machine, Start, Duration), Later, Rest).

top :- \+ schedule(54, _), once(schedule(55, _)).

main :- \+ schedule(54, _), schedule(55, Starts), forall(member(Job, Starts), ( write(Job), nl )).
