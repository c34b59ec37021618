:- module('$control', [
    call_with_depth_limit/3, call_with_inference_limit/3,
    call_cleanup/3, trim_stacks/0, recorda/2, recorda/3, recordz/2, recordz/3, recorded/2,
    recorded/3, current_key/1, nth_clause/3, set_prolog_stack/2
]).

:- meta_predicate call_with_depth_limit(0, +, -), call_with_inference_limit(0, +, -).
:- meta_predicate call_cleanup(0, ?, 0), nth_clause(:, ?, ?).

%!  call_with_depth_limit(:Goal, +Limit, -Result) is nondet.
%   Runs Goal, making calls fail that are more than Limit deep. Result is the greatest depth
%   reached for an answer. If Goal fails after reaching the limit, it is `depth_limit_exceeded`.
call_with_depth_limit(Goal, Limit, Result) :-
    '$swap_depth_limit'(Outer, Limit-1),
    (   catch(call_cleanup('$call_at_depth_zero'(Goal), Last = true), Ball, unlimit(Outer, Ball)),
        '$swap_depth_limit'(_-Deepest, Outer),
        (   Last == true
        ->  !
        ;   true
        ;   '$swap_depth_limit'(_, Limit-1),
            fail
        ),
        Result = Deepest
    ;   '$swap_depth_limit'(_-Deepest, Outer),
        Deepest > Limit,
        Result = depth_limit_exceeded
    ).

unlimit(Outer, Ball) :-
    '$swap_depth_limit'(_, Outer),
    throw(Ball).

%!  call_with_inference_limit(:Goal, +Limit, -Result) is nondet.
%   Runs Goal with at most Limit inferences for each answer. Result is `!` for an answer that
%   leaves no choice point, `true` for any other, or `inference_limit_exceeded`.
call_with_inference_limit(Goal, Limit, Result) :-
    '$new_alarm'(Alarm),
    catch(counted(Goal, Limit, Alarm, Outcome), Ball, stopped(Ball, Alarm, Outcome)),
    Result = Outcome.

counted(Goal, Limit, Alarm, Outcome) :-
    '$alarm_after_inferences'(Alarm, Limit),
    call_cleanup(Goal, Last = true),
    (   '$stop_alarm'(Alarm)
    ->  true
    ;   true
    ),
    (   Last == true
    ->  !,
        Outcome = !
    ;   Outcome = true
    ;   '$alarm_after_inferences'(Alarm, Limit),
        fail
    ).
counted(_, _, Alarm, _) :-
    '$stop_alarm'(Alarm),
    fail.

% An alarm that is still set did not throw the ball.
stopped(Ball, Alarm, inference_limit_exceeded) :-
    \+ '$stop_alarm'(Alarm),
    Ball == inference_limit_exceeded,
    !.
stopped(Ball, _, _) :-
    throw(Ball).

%!  recorda(+Key, +Term) is det.
%!  recorda(+Key, +Term, -Reference) is det.
%   Stores a copy of Term before the others under Key. Of a compound key only the functor counts.
recorda(Key, Term) :-
    stored_key(Key, Stored),
    asserta('$recorded'(Stored, Term)).

recorda(Key, Term, Reference) :-
    stored_key(Key, Stored),
    asserta('$recorded'(Stored, Term), Reference).

%!  recordz(+Key, +Term) is det.
%!  recordz(+Key, +Term, -Reference) is det.
%   Stores a copy of Term after the others under Key.
recordz(Key, Term) :-
    stored_key(Key, Stored),
    assertz('$recorded'(Stored, Term)).

recordz(Key, Term, Reference) :-
    stored_key(Key, Stored),
    assertz('$recorded'(Stored, Term), Reference).

%!  recorded(?Key, ?Term) is nondet.
%!  recorded(?Key, ?Term, ?Reference) is nondet.
%   Term is stored under Key.
recorded(Key, Term) :-
    sought_key(Key, Stored),
    clause('$recorded'(Stored, Term), true).

recorded(Key, Term, Reference) :-
    sought_key(Key, Stored),
    clause('$recorded'(Stored, Term), true, Reference).

%!  current_key(-Key) is nondet.
%   There are terms under Key.
current_key(Key) :-
    distinct(Key, recorded(Key, _)).

sought_key(Key, Stored) :-
    (   var(Key)
    ->  Stored = Key
    ;   stored_key(Key, Stored)
    ).

stored_key(Key, Stored) :-
    (   compound(Key)
    ->  functor(Key, Name, Arity),
        functor(Stored, Name, Arity)
    ;   ( atom(Key) ; integer(Key) ; Key == [] )
    ->  Stored = Key
    ;   var(Key)
    ->  throw(error(instantiation_error, _))
    ;   throw(error(type_error(key, Key), _))
    ).

%!  trim_stacks is det.
%   Gives back the memory that the stacks no longer need.
trim_stacks :-
    garbage_collect.

%!  set_prolog_stack(+Stack, +Setting) is det.
%   With `limit(Bytes)` it sets the flag `stack_limit`. The stacks need none of the other settings.
set_prolog_stack(Stack, Setting) :-
    must_be(atom, Stack),
    must_be(compound, Setting),
    (   Setting = limit(Expression)
    ->  Bytes is Expression,
        set_prolog_flag(stack_limit, Bytes)
    ;   true
    ).

%!  nth_clause(:Head, ?Number, ?Reference) is nondet.
%   Reference stands for the clause with this Number, from 1, of the predicate.
nth_clause(Qualified, Number, Reference) :-
    strip_module(Qualified, Module, Head),
    (   nonvar(Reference)
    ->  clause(Module:Found, _, Reference),
        strip_module(Module:Found, Owner, Plain),
        once(numbered_clause(Owner:Plain, General, Number, Reference)),
        ( Owner == Module -> Head = General ; Head = Owner:General )
    ;   must_be(callable, Head),
        \+ predicate_property(Module:Head, built_in),
        numbered_clause(Module:Head, _, Number, Reference)
    ).

numbered_clause(Module:Head, General, Number, Reference) :-
    functor(Head, Name, Arity),
    functor(General, Name, Arity),
    findall(Each, clause(Module:General, _, Each), References),
    nth1(Number, References, Reference).

%!  call_cleanup(:Goal, ?Catcher, :Handler) is nondet.
%   As setup_call_catcher_cleanup/4 without a setup.
call_cleanup(Goal, Catcher, Handler) :-
    setup_call_catcher_cleanup(true, Goal, Catcher, Handler).
