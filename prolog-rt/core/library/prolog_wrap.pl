% Wrappers of the program's own around predicates.

:- module(prolog_wrap, [wrap_predicate/4, current_predicate_wrapper/4]).

:- meta_predicate wrap_predicate(:, +, -, 0), current_predicate_wrapper(:, ?, ?, ?).

%!  wrap_predicate(:Head, +Name, -Wrapped, :Body) is det.
%   Makes calls of Head run Body, in which Wrapped calls the predicate as it was. A wrapper with
%   the same Name is replaced, and any other stays inside this one.
wrap_predicate(Head, Name, Wrapped, Body) :-
    strip_module(Head, _, Plain),
    must_be(callable, Plain),
    (   is_most_general_term(Plain)
    ->  '$wrap_predicate'(Head, Name, Wrapped, Body)
    ;   domain_error(most_general_term, Plain)
    ).

%!  current_predicate_wrapper(:Head, ?Name, -Wrapped, -Body) is nondet.
%   The predicate has this wrapper, as wrap_predicate/4 takes it. The outermost comes first.
current_predicate_wrapper(Qualified, Name, Wrapped, Body) :-
    strip_module(Qualified, Module, Head),
    '$wrappers'(Qualified, Wrappers),
    member(wrapper(Name, Head, Closure, Stored), Wrappers),
    \+ sub_atom(Name, 0, _, _, $),
    strip_module(Module:Stored, Source, Plain),
    Closure = _:Call,
    mapsubterms(opened(Call, Closure, Hole), Plain, Open),
    Wrapped = Hole,
    ( Source == Module -> Body = Open ; Body = Source:Open ).

opened(Call, Closure, Hole, Term, Hole) :-
    ( Term == call(Closure) ; Term == Call ),
    !.
