% Clean-up handlers with their catchers, the balls that they throw, and limits that pass around them.
n(1).
n(2).
say(Term) :- print(Term), write(' ').
spin :- spin.

ball(found).
ball(error(first, here)).
ball(error(second, here)).
ball(time_limit_exceeded).
ball(inference_limit_exceeded).

watched(Goal) :- setup_call_catcher_cleanup(true, Goal, Catcher, say(Catcher)).

t(exit) :- watched(true).
t(fail) :- watched(fail).
t(cut) :- watched(n(_)), !.
t(commit) :- ( watched(n(_)) -> say(then) ; say(else) ).
t(negation) :- \+ watched(n(_)).
t(exception) :- watched(throw(ball)).
t(external_exception) :- watched(n(_)), throw(ball).
t(catcher_stays_bound) :- setup_call_catcher_cleanup(true, true, Catcher, fail), say(Catcher).
t(catcher_differs) :- setup_call_catcher_cleanup(true, throw(ball), exception(other), say(ran)).
t(setup_fails) :- setup_call_cleanup(fail, say(goal), say(ran)).
t(setup_throws) :- setup_call_cleanup(throw(ball), say(goal), say(ran)).
t(setup_runs_once) :- setup_call_cleanup(n(X), say(X), say(ran)), fail.
t(setup_wakes) :- freeze(X, say(woken)), setup_call_cleanup(X = 1, say(goal), say(ran)).
t(outer_sees_urgent_ball) :- watched(call_cleanup(throw(ball), throw(error(late, here)))).
t(handler_throws_after_exit) :- call_cleanup(n(_), throw(error(late, here))), throw(ball).
t(handler_throws_at_cut) :- watched(call_cleanup(n(_), throw(ball))), !.
t(handler_throws_at_failure) :- watched(call_cleanup(fail, throw(ball))).
t(limit_inside_handler) :- call_cleanup(true, ( call_with_inference_limit(spin, 500, Result), say(Result) )).
t(limit_inside_setup) :- setup_call_cleanup(call_with_inference_limit(spin, 500, Result), say(Result), true).
t(limit_after_failed_setup) :- call_with_inference_limit(( setup_call_cleanup(fail, true, true) ; spin ), 500, Result), say(Result).
t(limit_after_setup_throws) :-
    call_with_inference_limit(catch(setup_call_cleanup(throw(ball), true, true), ball, spin), 500, Result), say(Result).
t(limit_passes_in_goal) :- call_with_inference_limit(watched(spin), 500, Result), say(Result).
t(outer_limit_passes) :- call_with_inference_limit(( call_with_inference_limit(spin, 900000, _), say(inner) ), 500, Result), say(Result).
t(urgency_in_goal) :- forall(( ball(First), ball(Second) ), catch(call_cleanup(throw(First), throw(Second)), Ball, say(Ball))).
t(urgency_at_cut) :-
    forall(( ball(First), ball(Second) ),
           catch(( call_cleanup(call_cleanup(n(_), throw(First)), throw(Second)), ! ), Ball, say(Ball))).

main :-
    forall(clause(t(Label), _),
           (   format("~w: ", [Label]),
               catch(( t(Label) -> write(yes) ; write(no) ), Ball, print(threw(Ball))),
               nl
           )).
