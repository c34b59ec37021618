% Reports on time and memory, written to standard error.

:- module(statistics, [call_time/2, statistics/0, time/1]).

:- meta_predicate call_time(0, -), time(0).

%!  statistics is det.
%   Reports the time and the memory used so far.
statistics :-
    statistics(cputime, Seconds),
    statistics(atoms, Atoms),
    statistics(stacks, [Heap, Stack]),
    statistics(trailused, Trail),
    statistics(stack_limit, Limit),
    statistics(garbage_collection, [Collections, Freed, Milliseconds, _]),
    format(user_error, '% ~3f seconds of CPU time, ~D atoms~n', [Seconds, Atoms]),
    format(user_error, '% ~D bytes of heap, ~D of stack and ~D of trail, out of ~D~n',
           [Heap, Stack, Trail, Limit]),
    format(user_error, '% ~D collections freed ~D bytes in ~3d seconds~n',
           [Collections, Freed, Milliseconds]).

%!  time(:Goal) is nondet.
%   Calls Goal, and reports what each answer, or its failure or exception, took.
time(Goal) :-
    reading(Start),
    '$new_state'(Start, Since),
    (   catch(call_cleanup(Goal, Last = true), Ball, ( report(Since), throw(Ball) )),
        report(Since),
        (   Last == true
        ->  !
        ;   (   true
            ;   reading(Again),
                '$set_state'(Since, Again),
                fail
            )
        )
    ;   report(Since),
        fail
    ).

%!  call_time(:Goal, -Time) is nondet.
%   Time is the option list `[cpu(Seconds), inferences(Count), wall(Seconds)]` up to each answer.
call_time(Goal, Time) :-
    reading(Start),
    call(Goal),
    since(Start, Time).

since(time(Inferences0, Cpu0, Wall0), [cpu(Used), inferences(Counted), wall(Passed)]) :-
    reading(time(Inferences, Cpu, Wall)),
    Counted is Inferences - Inferences0,
    Used is Cpu - Cpu0,
    Passed is Wall - Wall0.

reading(time(Inferences, Cpu, Wall)) :-
    statistics(inferences, Inferences),
    statistics(cputime, Cpu),
    get_time(Wall).

report(Since) :-
    '$get_state'(Since, Start),
    since(Start, [cpu(Used), inferences(Counted), wall(Passed)]),
    format(user_error, '% ~D inferences, ~3f CPU in ~3f seconds~n', [Counted, Used, Passed]).
