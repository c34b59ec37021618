% Goals whose answers are asked for one at a time, between any other work.

:- module('$engines',
          [ engine_create/3, engine_create/4, engine_next_reified/2, engine_post/3, current_engine/1,
            '$in_engine_owner'/1, '$serve_engines'/0
          ]).

:- meta_predicate engine_create(?, 0, -), engine_create(?, 0, -, +).

% The thread that has last made an engine of each name. Any other engine has its thread in its handle.
:- dynamic named_by/2.
:- '$for_all_threads'(named_by/2).

%!  engine_create(?Template, :Goal, ?Engine) is det.
%!  engine_create(?Template, :Goal, -Engine, +Options) is det.
%   Engine gives a copy of Template for each answer of Goal. The options are `alias(Name)` and
%   `stack_limit(Bytes)`.
engine_create(Template, Goal, Engine) :-
    engine_create(Template, Goal, Engine, []).

engine_create(Template, Goal, Engine, Options) :-
    must_be(list, Options),
    ( option(alias(Alias), Options) -> must_be(atom, Alias), Engine = Alias ; true ),
    current_prolog_flag(stack_limit, OwnLimit),
    option(stack_limit(Limit), Options, OwnLimit),
    '$thread_number'(Owner),
    ( atom(Engine) -> retractall(named_by(Engine, _)), assertz(named_by(Engine, Owner)) ; true ),
    '$engine_create'('$engines':answer(Template, Goal), Limit, Owner, Engine).

answer(_, Goal) :-
    call(Goal).

%!  engine_next_reified(+Engine, -Result) is det.
%   Result is `the(Answer)`, `no` or `throw(Ball)`, for what engine_next/2 does.
engine_next_reified(Engine, Result) :-
    (   catch(engine_next(Engine, Answer), Ball, true)
    ->  ( var(Ball) -> Result = the(Answer) ; Result = throw(Ball) )
    ;   Result = no
    ).

%!  engine_post(+Engine, +Term, ?Answer) is semidet.
%   As engine_post/2, and then engine_next/2.
engine_post(Engine, Term, Answer) :-
    (   atom(Engine),
        \+ '$is_own_engine'(Engine)
    ->  '$in_engine_owner'(engine_post(Engine, Term, Answer))
    ;   engine_post(Engine, Term),
        engine_next(Engine, Answer)
    ).

% Has the thread that has made an engine run a Goal about it, once that is not running the engine itself.
'$in_engine_owner'(Goal) :-
    arg(1, Goal, Engine),
    (   owner(Engine, Owner),
        \+ thread_self(Owner)
    ->  setup_call_cleanup(message_queue_create(Replies), ask(Owner, Goal, Replies, Reply),
                           message_queue_destroy(Replies))
    ;   Reply = gone
    ),
    outcome(Reply, Goal, Engine).

ask(Owner, Goal, Replies, Reply) :-
    catch(( '$thread_signal'(Owner, '$engines':serve(Goal, Replies)), thread:await_reply(Owner, Replies, First) ),
          error(existence_error(thread, _), _),
          First = gone),
    ( First == busy -> sleep(0.001), ask(Owner, Goal, Replies, Reply) ; Reply = First ).

outcome(true(Goal), Goal, _).
outcome(raised(Ball), _, _) :-
    throw(Ball).
outcome(gone, Goal, Engine) :-
    Goal \= is_engine(_),
    existence_error(engine, Engine).

serve(Goal, Replies) :-
    arg(1, Goal, Engine),
    (   Goal \= is_engine(_),
        '$is_running_engine'(Engine)
    ->  Reply = busy
    ;   catch(( Goal -> Reply = true(Goal) ; Reply = false ), Ball, Reply = raised(Ball))
    ),
    catch(thread_send_message(Replies, Reply), error(existence_error(_, _), _), true).

% A thread that waits takes these signals even where it holds others back, as it may while it waits for
% a mutex that the asking thread has.
'$serve_engines' :-
    sig_atomic(( '$take_signals'(Signals),
                 partition(is_request, Signals, Requests, Others),
                 '$return_signals'(Others),
                 maplist(call, Requests)
               )).

is_request('$engines':serve(_, _)).

owner(Engine, Owner) :-
    (   named_by(Engine, Owner)
    ->  true
    ;   atom_concat('<engine>(', Numbers, Engine),
        (   split_string(Numbers, ",", "", [Digits, _])
        ->  number_string(Owner, Digits)
        ;   Owner = main
        )
    ).

%!  current_engine(?Engine) is nondet.
%   Engine exists. Only those of this thread are enumerated.
current_engine(Engine) :-
    ( var(Engine) -> '$engines'(Engines), member(Engine, Engines) ; is_engine(Engine) ).
