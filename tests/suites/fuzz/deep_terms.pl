% Puts each deep or cyclic term in each argument of each built-in. Any outcome will do.
% Standard error names each call before it is made.

:- include(builtins).
:- dynamic kept/1.
:- table tabled/2.

tabled(Term, Term).

% A shape gives one level of a term, around its inside.
deep(sum, 1, Inner, Inner + 1).
deep(conjunction, true, Inner, (true, Inner)).
deep(disjunction, true, Inner, (Inner ; fail)).
deep(nested_list, [], Inner, [Inner]).
deep(codes, [], Inner, [0'a|Inner]).
deep(pairs, [], Inner, [_-a|Inner]).

term(Shape, Depth, Term) :-
    deep(Shape, Innermost, _, _),
    wrapped(Depth, Shape, Innermost, Term).
term(cyclic(Shape), _, Term) :-
    deep(Shape, _, Term, Term).

wrapped(0, _, Term, Term) :- !.
wrapped(Depth, Shape, Inner, Term) :-
    deep(Shape, _, Inner, Outer),
    Left is Depth - 1,
    wrapped(Left, Shape, Outer, Term).

% What stands in the other arguments. No file is named, and `sink` is also a stream.
filler(_, _, free, _).
filler(Effect, Twin, Name, Filler) :-
    Effect \== 'System',
    member(Name-Filler, [atom-sink, one-1, twin-Twin]).

% Once a built-in has refused the term in one argument, it is not offered there again.
offer(Shape, Original, OriginalTwin, Inferences) :-
    builtin(Name, Arity, Effect),
    between(1, Arity, Position),
    (   memberchk(Name, [nb_setarg, nb_linkarg])
    ->  duplicate_term(Original-OriginalTwin, Term-Twin)
    ;   Term-Twin = Original-OriginalTwin
    ),
    functor(Goal, Name, Arity),
    arg(Position, Goal, Term),
    once(( filler(Effect, Twin, Filling, Filler),
           fill(Arity, Position, Goal, Filling, Filler),
           attempt(Shape:Name/Arity-Position-Filling, Goal, Inferences, Ball),
           ( Arity == 1 ; nonvar(Ball), Ball = error(type_error(_, Culprit), _), compound(Culprit) )
         )).
offer(Shape, Term, Twin, Inferences) :-
    usual_goal(Term, Twin, Number, Goal),
    attempt(Shape:Number, Goal, Inferences, _).

usual_goal(Term, Twin, Number, Goal) :-
    nth1(Number,
         [ format("~w ~q ~p ~k", [Term, Term, Term, Term]),
           write_term(Term, [cycles(true), quoted(true), portray(true)]),
           write_term(sink, Term, [max_depth(5), ignore_ops(true)]),
           portray_clause(Term),
           (term_to_atom(Term, Text), term_to_atom(_, Text)),
           (assertz(kept(Term)), kept(Twin), kept(_), retract(kept(_))),
           (assertz((kept(_) :- Term)), clause(kept(_), _), retractall(kept(_))),
           (recorda(key, Term, Reference), recorded(key, _), erase(Reference)),
           sort(0, @>=, [Term, Twin, Term], _),
           setof(Key, member(Key-_, [Term-Twin, Twin-Term]), _),
           (freeze(Frozen, Term = Twin), copy_term(Frozen, _, _), Frozen = 1),
           dif(Term, Twin),
           (reset((shift(Term), Term = Twin), _, Rest), call(Rest)),
           (tabled(Term, _), abolish_all_tables),
           (nb_setval(key, Term), garbage_collect_atoms, nb_getval(key, Twin), nb_delete(key)),
           expand_term((head --> Term), _),
           message_to_string(error(type_error(atom, Term), _), _)
         ],
         Goal).

fill(0, _, _, _, _) :- !.
fill(Index, Position, Goal, Filling, Filler) :-
    ( ( Index == Position ; Filling == free ) -> true ; arg(Index, Goal, Filler) ),
    Next is Index - 1,
    fill(Next, Position, Goal, Filling, Filler).

attempt(Label, Goal, Inferences, Ball) :-
    format(user_error, "~q~n", [Label]),
    flag(calls, Calls, Calls + 1),
    ( is_stream(sink) -> true ; open_null_stream(Sink), set_stream(Sink, alias(sink)) ),
    set_output(sink),
    catch(ignore(call_with_inference_limit(catch(Goal, Ball, true), Inferences, _)), _, true).

main(Kind, Depth) :-
    forall(( member(Shape, [Kind, cyclic(Kind)]),
             term(Shape, Depth, Term),
             duplicate_term(Term, Twin),
             ( Shape = cyclic(_) -> Inferences = 2000 ; Inferences is 2 * Depth ),
             offer(Shape, Term, Twin, Inferences)
           ),
           true),
    flag(calls, Total, Total),
    format(user_output, "~d calls~n", [Total]).
