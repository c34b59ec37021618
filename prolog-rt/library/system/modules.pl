% Asking for the calling module, and changing it.

:- module('$modules', [context_module/1, (@)/2]).

:- meta_predicate context_module(:), @(0, +).

%!  context_module(-Module) is det.
%   Module is the one that this goal is called in.
context_module(Qualified) :-
    strip_module(Qualified, Module, Module).

%!  @(:Goal, +Module) is nondet.
%   Calls the predicate that Goal names, whose meta-arguments are taken to be in Module.
@(Qualified, Context) :-
    must_be(atom, Context),
    strip_module(Qualified, Module, Goal),
    (   callable(Goal),
        Goal \= _:_,
        predicate_property(Module:Goal, meta_predicate(Head))
    ->  Head =.. [_|Marks],
        Goal =.. [Name|Arguments],
        maplist(in_context(Context), Marks, Arguments, Placed),
        Called =.. [Name|Placed],
        call(Module:Called)
    ;   call(Qualified)
    ).

in_context(Context, Mark, Argument, Placed) :-
    (   ( integer(Mark) ; memberchk(Mark, [:, ^, //]) )
    ->  Placed = Context:Argument
    ;   Placed = Argument
    ).
