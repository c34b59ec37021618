% The tracer.
%
% While it is on, the machine hands each call of a program's predicate to '$traced'/1, which walks
% the clauses and shows the ports. Other goals run as they always do, inside a box of their own.

:- module('$tracer',
          [ trace/0, notrace/0, tracing/0, debug/0, nodebug/0, '$traced'/1, '$trace_body'/1,
            notrace/1, leash/1, visible/1
          ]).

:- meta_predicate notrace(0).

% The ports that are not `visible`, and those that are not on a `leash`.
:- dynamic is_off/2.

%!  trace is det.
%   Shows the ports of each later call on standard error. The top level stops at each.
trace :-
    nb_setval('$trace_skip', none),
    '$set_tracing'(true).

%!  notrace is det.
%   Stops tracing.
notrace :-
    '$set_tracing'(false).

%!  notrace(:Goal) is semidet.
%   Runs Goal once without tracing it.
notrace(Goal) :-
    (   tracing
    ->  setup_call_cleanup(notrace, once(Goal), '$set_tracing'(true))
    ;   once(Goal)
    ).

%!  visible(+Ports) is det.
%!  leash(+Ports) is det.
%   Chooses the ports that are shown, and those that the top level stops at. Ports is `+Port`,
%   `-Port` or a list of those, and `all`, `full`, `tight`, `half` and `loose` stand for several.
visible(Ports) :- set_ports(Ports, visible).
leash(Ports) :- set_ports(Ports, leash).

set_ports(Ports, Use) :-
    (   is_list(Ports)
    ->  forall(member(Each, Ports), set_ports(Each, Use))
    ;   nonvar(Ports),
        Ports =.. [Sign, Name],
        memberchk(Sign, [+, -, ?])
    ->  must_be(atom, Name),
        ( ports(Name, Named) -> true ; domain_error(port, Name) ),
        forall(member(Port, Named), set_port(Sign, Use, Port))
    ;   '$wrong_type'('+|-|?(Flag)', Ports)
    ).

set_port(+, Use, Port) :- retractall(is_off(Use, Port)).
set_port(-, Use, Port) :- ( is_off(Use, Port) -> true ; assertz(is_off(Use, Port)) ).
set_port(?, Use, Port) :- \+ is_off(Use, Port).

ports(call, ['Call']).
ports(exit, ['Exit']).
ports(redo, ['Redo']).
ports(fail, ['Fail']).
ports(exception, ['Exception']).
ports(unify, []).
ports(loose, ['Call']).
ports(half, ['Call', 'Redo']).
ports(tight, ['Call', 'Redo', 'Fail', 'Exception']).
ports(full, ['Call', 'Exit', 'Redo', 'Fail', 'Exception']).
ports(all, Ports) :- ports(full, Ports).

%!  tracing is semidet.
%   Calls are being traced.
tracing :-
    '$is_tracing'.

%!  debug is det.
%   Does nothing, since tracing needs no preparation.
debug.

%!  nodebug is det.
%   Stops tracing.
nodebug :-
    notrace.

'$traced'(Goal) :-
    box(Goal, clauses(Goal)).

clauses(Module:Head) :-
    '$level'(Level),
    '$traced_clause'(Module:Head, Body),
    body(Body, Module, Level).

'$trace_body'(Module:Body) :-
    '$level'(Level),
    body(Body, Module, Level).

body(Body, Module, Level) :-
    (   var(Body)
    ->  call(Module:Body)
    ;   construct(Body, Module, Level, Walk)
    ->  call(Walk)
    ;   '$is_traced'(Module:Body)
    ->  call(Module:Body)
    ;   box(Module:Body, Module:Body)
    ).

construct(true, _, _, true).
construct(notrace, _, _, notrace).
construct(!, _, Level, '$cut'(Level)).
construct((First, Second), M, L, (body(First, M, L), body(Second, M, L))).
construct((Left ; Else), M, L, (Walk ; body(Else, M, L))) :-
    (   nonvar(Left),
        ( Left = (_ -> _) ; Left = (_ *-> _) )
    ->  construct(Left, M, L, Walk)
    ;   Walk = body(Left, M, L)
    ).
construct((If -> Then), M, L, ('$trace_body'(M:If) -> body(Then, M, L))).
construct((If *-> Then), M, L, ('$trace_body'(M:If) *-> body(Then, M, L))).
construct(\+ Goal, M, _, \+ '$trace_body'(M:Goal)).
construct(M:Goal, _, L, body(Goal, M, L)) :-
    atom(M).

box(Goal, Work) :-
    (   nb_current('$trace_depth', Depth)
    ->  true
    ;   Depth = 1
    ),
    Inner is Depth + 1,
    (   port('Call', Depth, Goal),
        b_setval('$trace_depth', Inner),
        catch(call_cleanup(Work, Ended = true), Ball, raise(Ball, Depth, Goal)),
        b_setval('$trace_depth', Depth),
        (   Ended == true
        ->  port('Exit', Depth, Goal),
            !
        ;   port('Exit', Depth, Goal)
        ;   port('Redo', Depth, Goal),
            fail
        )
    ;   port('Fail', Depth, Goal),
        fail
    ).

raise(Ball, Depth, Goal) :-
    ignore(port('Exception', Depth, Goal)),
    throw(Ball).

% It fails if the user asks for that.
port(Port, Depth, Module:Plain) :-
    (   (   \+ tracing
        ;   is_off(visible, Port)
        ;   nb_current('$trace_skip', Skipped),
            integer(Skipped),
            Depth > Skipped
        )
    ->  true
    ;   nb_setval('$trace_skip', none),
        (   Module == user
        ->  Shown = Plain
        ;   Shown = Module:Plain
        ),
        flush_output(user_output),
        format(user_error, '~N   ~w: (~d) ~W',
               [Port, Depth, Shown, [quoted(true), max_depth(10), spacing(next_argument)]]),
        (   nb_current('$has_top_level', true),
            \+ is_off(leash, Port)
        ->  ask(Depth)
        ;   nl(user_error)
        )
    ).

ask(Depth) :-
    format(user_error, ' ? ', []),
    '$read_key'(Key),
    (   command(Keys, Name),
        memberchk(Key, Keys)
    ->  format(user_error, '~w~n', [Name]),
        obey(Name, Depth)
    ;   format(user_error, '~n   Enter creep, s skip, f fail, n nodebug, a abort', []),
        ask(Depth)
    ).

command([c, ' ', '\n', none], creep).
command([s], skip).
command([f], fail).
command([n, l], nodebug).
command([a, '\x3\', '\x4\'], abort).

obey(creep, _).
obey(skip, Depth) :- nb_setval('$trace_skip', Depth).
obey(nodebug, _) :- notrace.
obey(abort, _) :- notrace, abort.
