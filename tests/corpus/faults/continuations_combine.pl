% shift/1 through each control construct, under handlers that resume at once, twice, late or from a copy.
ask :- shift(ask).
n(1).
n(2).
say(Term) :- print(Term), write(' ').

handle(now, Goal, _) :- reset(Goal, ask, Rest), ( Rest == 0 -> true ; handle(now, Rest, _) ).
handle(twice, Goal, _) :- reset(Goal, ask, Rest), ( Rest == 0 -> true ; n(_), handle(now, Rest, _) ).
handle(after_cut, Goal, _) :- once(reset(Goal, ask, Rest)), ( Rest == 0 -> true ; handle(after_cut, Rest, _) ).
handle(copied, Goal, X) :-
    findall(X-Rest, reset(Goal, ask, Rest), Pairs),
    member(X-Rest, Pairs),
    ( Rest == 0 -> true ; handle(copied, Rest, X) ).

t(condition, X) :- ( ask, n(X) -> true ; X = else ).
t(choice_before_shift, X) :- ( n(X), ask -> true ; X = else ).
t(condition_fails, X) :- ( ask, fail -> X = then ; X = else ).
t(no_else, X) :- ( n(X), ask -> true ).
t(nested_conditions, X) :- ( ( n(X), ask -> true ; X = inner ), ask -> true ; X = outer ).
t(second_branch, X) :- ( ask, fail -> X = first ; n(X), ask -> true ; X = else ).
t(cut_after_commit, X) :- cut_after_commit(X).
t(negation, passed) :- \+ ask.
t(negation_holds, passed) :- \+ ( ask, fail ).
t(not, passed) :- not(ask).
t(forall, passed) :- forall(n(X), ( ask, say(X) )).
t(once, X) :- once(( n(X), ask )).
t(ignore, X) :- ignore(( n(X), ask )), ( var(X) -> X = none ; true ).
t(clause_cut, X) :- clause_cut(X).
t(cut_in_branch, X) :- cut_in_branch(X).
t(catch, X) :- catch(( ask, X = 1, throw(ball) ), ball, X = caught).
t(catch_far_out, X) :- catch(throws_at_depth(3), ball, X = caught).
t(inner_reset, X) :- reset(( ask, shift(inner(X)) ), inner(1), _).
t(inner_reset_ends, Rest) :- reset(ask, inner, Rest).
t(cleanup, X) :- setup_call_catcher_cleanup(true, ( ask, n(X) ), Catcher, say(Catcher)).
t(cleanup_in_condition, X) :- ( setup_call_catcher_cleanup(true, ( n(X), ask ), Catcher, say(Catcher)) -> say(then) ; X = else ).
t(setup, _) :- setup_call_cleanup(ask, true, say(cleaned)).
t(handler, _) :- call_cleanup(true, ask).
t(findall, X) :- findall(Y, ( n(Y), ask ), X).
t(setof, X) :- setof(Y, ( n(Y), ask ), X).
t(reset_inside_findall, X) :- ask, findall(Y, handle(now, ( n(Y), ask ), _), X).
t(nested_query, X) :- with_output_to(string(X), ask).
t(time_limit, passed) :- call_with_time_limit(100, ask).
t(woken, X) :- freeze(X, ask), n(X).
t(large_operand, X) :- large_operand(4611686018427387904, X).
t(large_operand_cut, X) :- large_operand_cut(4611686018427387904, X).

cut_after_commit(X) :- ( ask -> n(X), ! ; X = else ).

clause_cut(X) :- ask, n(X), !.
clause_cut(last).

cut_in_branch(X) :- ( ask, n(X), ! ; X = other ).
cut_in_branch(last).

throws_at_depth(0) :- ask, throw(ball).
throws_at_depth(N) :- N > 0, M is N - 1, throws_at_depth(M), say(returned).

% Compiled code hands the rest of these clauses to the interpreter, since the product is not small.
large_operand(N, X) :- ( M is N * 8, M > 0, n(X), ask -> true ; X = else ).

large_operand_cut(N, X) :- M is N * 8, M > 0, ask, n(X), !.
large_operand_cut(_, last).

% SWI-Prolog cannot run these from a copy.
now_only(cut_in_call, X) :- call(( n(X), ask, ! )).
now_only(cut_in_built_goal, X) :- Goal = ( n(X), ask, ( X > 0 -> ! ; true ) ), call(Goal).
now_only(soft_cut, X) :- ( ask, n(X) *-> true ; X = else ).

counts(0, 0) :- !.
counts(N, Count) :- ask, M is N - 1, counts(M, Rest), Count is Rest + 1.

show(Handler, Goal, X) :-
    catch(findall(X, handle(Handler, Goal, X), Answers), error(Answers, _), true),
    format("~w ~q; ", [Handler, Answers]).

main :-
    forall(member(Label, [ condition, choice_before_shift, condition_fails, no_else, nested_conditions, second_branch,
                           cut_after_commit, negation, negation_holds, not, forall, once, ignore, clause_cut,
                           cut_in_branch, catch, catch_far_out, inner_reset, inner_reset_ends,
                           cleanup, cleanup_in_condition, setup, handler, findall, setof, reset_inside_findall,
                           nested_query, time_limit, woken, large_operand, large_operand_cut ]),
           (   format("~w: ", [Label]),
               forall(member(Handler, [now, twice, after_cut, copied]), show(Handler, t(Label, X), X)),
               nl
           )),
    forall(member(Label, [cut_in_call, cut_in_built_goal, soft_cut]),
           ( format("~w: ", [Label]), show(now, now_only(Label, X), X), nl )),
    handle(now, counts(30000, Count), _),
    print(Count), nl.
