% Goals whose answers are asked for one at a time, between any other work.

:- module('$engines',
          [engine_create/3, engine_create/4, engine_next_reified/2, engine_post/3, current_engine/1]).

:- meta_predicate engine_create(?, 0, -), engine_create(?, 0, -, +).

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
    '$engine_create'('$engines':answer(Template, Goal), Limit, Engine).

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
    engine_post(Engine, Term),
    engine_next(Engine, Answer).

%!  current_engine(?Engine) is nondet.
%   Engine is one of this thread.
current_engine(Engine) :-
    ( var(Engine) -> '$engines'(Engines), member(Engine, Engines) ; is_engine(Engine) ).
