% Backtraces name the clauses that wait for a call, innermost first.
:- use_module(library(prolog_stack)).

outer(Goal) :- inner(Goal), done.
inner(Goal) :- call(Goal), done.
done.

own(Frames, Predicates) :-
    findall(Predicate,
            (   member(Frame, Frames),
                prolog_stack_frame_property(Frame, predicate(Spec)),
                strip_module(Spec, _, Predicate),
                memberchk(Predicate, [outer/1, inner/1])
            ),
            Predicates).

caught(Goal, Predicates) :-
    catch_with_backtrace(outer(Goal), Error, true),
    Error = error(_, context(prolog_stack(Frames), _)),
    with_output_to(string(Text), print_prolog_backtrace(current_output, Frames)),
    findall(Name, ( member(Name, [inner, outer]), once(sub_atom(Text, _, _, _, Name)) ), Predicates).

t(running, Ps) :- outer(get_prolog_backtrace(20, Frames)), own(Frames, Ps).
t(options, Ps) :- outer(get_prolog_backtrace(20, Frames, [])), own(Frames, Ps).
t(no_depth, Frames) :- get_prolog_backtrace(0, Frames), backtrace(0).
t(printed, yes) :-
    with_output_to(string(_),
                   ( print_prolog_backtrace(current_output, []), print_prolog_backtrace(current_output, [], []) )).
t(error, Ps) :- caught(atom_length(_, _), Ps).
t(after_cleanup, Ps) :- caught(setup_call_cleanup(true, atom_length(_, _), outer(true)), Ps).
t(after_other_catch, Ps) :- caught(catch(atom_length(_, _), other, true), Ps).
t(plain_catch, Context) :- catch(outer(throw(error(oops, here))), error(_, Context), true).
t(not_matched, Ball) :- catch(catch_with_backtrace(outer(throw(up)), down, true), Ball, true).
t(answers, Xs) :- findall(X, catch_with_backtrace(member(X, [1, 2]), _, true), Xs).

main :- forall(t(Name, Value), ( print(Name = Value), nl )).
