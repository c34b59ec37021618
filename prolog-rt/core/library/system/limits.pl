% Limiting the depth, the inferences and the stacks of a goal.

:- module('$limits',
          [ call_with_depth_limit/3, call_with_inference_limit/3, trim_stacks/0, set_prolog_stack/2,
            trim_heap/0, garbage_collect_clauses/0, prolog_stack_property/2, set_prolog_gc_thread/1
          ]).

:- meta_predicate call_with_depth_limit(0, +, -), call_with_inference_limit(0, +, -).

%!  call_with_depth_limit(:Goal, +Limit, -Result) is nondet.
%   Runs Goal, making calls fail that are more than Limit deep. Result is the greatest depth
%   reached for an answer. If Goal fails after reaching the limit, it is `depth_limit_exceeded`.
call_with_depth_limit(Goal, Limit, Result) :-
    '$call_limited'(Goal, depth(Limit), Result).

%!  call_with_inference_limit(:Goal, +Limit, -Result) is nondet.
%   Runs Goal with at most Limit inferences for each answer. Result is `!` for an answer that
%   leaves no choice point, `true` for any other, or `inference_limit_exceeded`.
call_with_inference_limit(Goal, Limit, Result) :-
    '$call_limited'(Goal, inferences(Limit), Result).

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

%!  prolog_stack_property(?Stack, ?Property) is nondet.
%   The `local`, `global` and `trail` stacks have `limit(Bytes)`, which they share.
prolog_stack_property(Stack, limit(Bytes)) :-
    current_prolog_flag(stack_limit, Bytes),
    ( var(Stack) -> member(Stack, [local, global, trail]) ; memberchk(Stack, [local, global, trail]) ).

%!  garbage_collect_clauses is det.
%!  trim_heap is det.
%   Frees the erased clauses and the atoms that nothing uses.
garbage_collect_clauses :- garbage_collect_atoms.
trim_heap :- garbage_collect_atoms.

%!  set_prolog_gc_thread(+Status) is det.
%   Accepts `true`, `false` and `stop`. No thread of its own collects garbage in any case.
set_prolog_gc_thread(Status) :-
    must_be(atom, Status),
    ( memberchk(Status, [true, false, stop]) -> true ; domain_error(gc_thread, Status) ).
