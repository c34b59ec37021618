:- use_module(library(clpfd)).

any_outcome(Goal) :- catch(ignore(call_with_inference_limit(Goal, 1000, _)), _, true).

% Compiled, this is a native function. It bails out for the goal that its first clause wakes.
counted([], done, 0).
counted([_|Items], Signal, Count) :- counted(Items, Signal, Rest), Count is Rest + 1.

woken_count(Count) :- freeze(Signal, shift(stop)), counted([a, b], Signal, Own), Count is Own * 2.

% Each term of each frame is replaced by every number that might name a predicate.
frames :-
    reset(woken_count(_), stop, Continuation),
    Continuation = call_continuation(Frames),
    forall(( member(Frame, Frames), arg(Position, Frame, _), between(-1, 400, Number),
             call_by_halves(set, arg, [Position, Frame, Number])
           ),
           any_outcome(call_continuation(Frames))),
    writeln(frames).

entangled(Count) :-
    catch(call_with_inference_limit(( woken_count(Count), member(_, [a, b]) -> true ; true ), 900, _), _, true).

% The same with numbers near the levels that the frames hold, and with lists of frames that are made up.
levels :-
    forall(( between(1, 12, Index), between(1, 5, Position), between(-24, 24, Step) ),
           any_outcome(with_output_to(string(_), forged_level(Index, Position, Step)))),
    once(reset(entangled(_), stop, Continuation)),
    Continuation = call_continuation(Frames),
    reverse(Frames, Reversed),
    append(Frames, Cycle, Cycle),
    forall(member(List, [Reversed, Cycle]), any_outcome(call_continuation(List))),
    writeln(levels).

forged_level(Index, Position, Step) :-
    reset(entangled(_), stop, Continuation),
    Continuation = call_continuation(Frames),
    nth1(Index, Frames, Frame),
    arg(Position, Frame, Old),
    '$level'(Level),
    ( integer(Old) -> New is Old + Step * 8 ; New is Level + Step * 7 ),
    call_by_halves(set, arg, [Position, Frame, New]),
    call_continuation(Frames),
    fail.

% The name is made at run time, so that the program's ground terms stay shared.
call_by_halves(Start, End, Arguments) :- atom_concat(Start, End, Name), Goal =.. [Name|Arguments], Goal.

:- table replaced/2.
replaced(f(b), _).
replaced(_, Value) :- b_getval(term, Term), call_by_halves(nb_set, arg, [1, Term, Value]), fail.

% The variable that the table is about to bind has been replaced.
answers(Value) :-
    functor(Term, f, 1),
    b_setval(term, Term),
    findall(Answer, (replaced(Term, Value), Term = f(Answer)), Answers),
    writeln(Answers).

made_up_state(Variable) :- put_attr(Variable, clpfd, '$fd'(0, 100, [], [], [], [], none)).

solver :-
    forall(between(1, 3, _),
           ( made_up_state(Variable), any_outcome((Variable #\= 80, Variable #< _)), garbage_collect )),
    Cycle = [1|Cycle],
    \+ '$fd_select'(1, Cycle, _, _),
    writeln(solver).

:- trust pred next(+int, -int) + det.
next(Number, Next) :- Next is Number + 1.

:- trust pred digit(-atm) + det.
digit(1).
digit(2).

assertions :-
    atom_to_term('[1.5, f(x)]', [Float, Compound], _),
    next(Float, Next),
    catch(next(Compound, _), error(Formal, _), functor(Formal, Class, _)),
    findall(Digit, digit(Digit), [First, Second]),
    writeln([Next, Class, First-Second]).

:- dynamic own/1.

handles :-
    open_string(text, Closed),
    close(Closed),
    assertz((own(Self) :- erase(Self), garbage_collect_atoms, Self = Self), Erased),
    own(Erased),
    forall(member(Handle, [Closed, Erased, '$stream'(99), '$stream'(-1), '$clause'(99), '$clause'(x)]),
           forall(member(Use, [get_char(Handle, _), close(Handle), erase(Handle), clause(_, _, Handle)]),
                  \+ catch(Use, error(_, _), fail))),
    any_outcome('$load'(user, f())),
    writeln(handles).

main :- frames, levels, answers(a), answers(b), solver, assertions, handles.
