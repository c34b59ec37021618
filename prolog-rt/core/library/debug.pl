% Assertions, and messages that are switched on by topic.

:- module(debug,
          [ assertion/1, debug/1, debug/3, debugging/1, debugging/2, list_debug_topics/0,
            nodebug/1
          ]).

:- meta_predicate assertion(0), debug(+, +, :).

:- dynamic topic/2.
:- '$for_all_threads'(topic/2).

%!  assertion(:Goal) is det.
%   Raises an error if Goal fails or raises one. It binds nothing. If the hook
%   prolog:assertion_failed(Reason, Goal) succeeds, the program goes on instead. So does a
%   test of `library(plunit)`, which has then failed.
assertion(Goal) :-
    (   \+ catch(Goal, Ball, assertion_raised(Ball, Goal))
    ->  assertion_failed(fail, Goal)
    ;   true
    ).

% A limit that ends the goal says nothing about the assertion.
assertion_raised(Ball, Goal) :-
    (   memberchk(Ball, [time_limit_exceeded, inference_limit_exceeded, '$aborted'])
    ->  throw(Ball)
    ;   assertion_failed(Ball, Goal)
    ).

assertion_failed(Reason, Goal) :-
    current_predicate(prolog:assertion_failed/2),
    call(prolog:assertion_failed(Reason, Goal)),
    !.
% While plunit runs a test, it collects them.
assertion_failed(_, Goal) :-
    nb_current('$failed_assertions', Earlier),
    Earlier \== none,
    !,
    strip_module(Goal, _, Plain),
    nb_setval('$failed_assertions', [Plain|Earlier]).
assertion_failed(Reason, Goal) :-
    strip_module(Goal, Module, Plain),
    format(user_error, 'ERROR: Assertion failed: ~q~n', [Module:Plain]),
    throw(error(assertion_error(Reason, Module:Plain), _)).

%!  debug(+Topic) is det.
%   Switches on the messages of the topics that unify with Topic.
debug(Topic) :-
    switch(Topic, true).

%!  nodebug(+Topic) is det.
%   Switches off the messages of the topics that unify with Topic.
nodebug(Topic) :-
    switch(Topic, false).

switch(Topic, State) :-
    forall(( topic(Known, Old), subsumes_term(Topic, Known) ), retract(topic(Known, Old))),
    asserta(topic(Topic, State)).

%!  debugging(?Topic) is nondet.
%   Topic is switched on.
debugging(Topic) :-
    debugging(Topic, true).

%!  debugging(?Topic, ?State) is nondet.
%   Topic has been switched, last to State, which is `true` or `false`.
debugging(Topic, State) :-
    (   ground(Topic)
    ->  once(topic(Topic, Latest)),
        State = Latest
    ;   topic(Topic, State)
    ).

%!  debug(+Topic, +Format, :Arguments) is det.
%   Writes a line to standard error as format/2 does, if Topic is switched on.
debug(Topic, Format, Arguments) :-
    (   \+ debugging(Topic)
    ->  true
    ;   strip_module(Arguments, _, Plain),
        format(string(Text), Format, Plain),
        format(user_error, '% ~w~n', [Text])
    ).

%!  list_debug_topics is det.
%   Writes each topic that has been switched, and its state, to standard error.
list_debug_topics :-
    forall(topic(Topic, State), format(user_error, '% ~q~t~40|~w~n', [Topic, State])).
