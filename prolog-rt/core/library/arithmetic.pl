% Arithmetic functions that a program defines by predicates.

:- module(arithmetic, [arithmetic_function/1, arithmetic_expression_value/2]).

:- meta_predicate arithmetic_function(:), arithmetic_expression_value(:, -).

:- dynamic declared/3.
:- multifile system:goal_expansion/2.

%!  arithmetic_function(:Name/Arity) is det.
%   Lets the text after it use the predicate Name/Arity+1, whose last argument is the result, as a
%   function in is/2 and in comparisons. An expression that is built at run time needs
%   arithmetic_expression_value/2.
arithmetic_function(Qualified) :-
    strip_module(Qualified, Module, Indicator),
    (   Indicator = Name/Arity
    ->  must_be(atom, Name),
        must_be(nonneg, Arity)
    ;   type_error(predicate_indicator, Indicator)
    ),
    (   declared(Name, Arity, Module)
    ->  true
    ;   assertz(declared(Name, Arity, Module))
    ).

%!  arithmetic_expression_value(:Expression, -Value) is det.
%   As is/2, with the functions of arithmetic_function/1, which here also replace built-in ones.
arithmetic_expression_value(Qualified, Value) :-
    strip_module(Qualified, Module, Expression),
    phrase(lowered(own-Module, Expression, Plain), Goals),
    maplist(call, Goals),
    Value is Plain.

% The goals compute what Plain needs in place of the program's functions. Scope says which kind of
% function comes first, and in which module.
lowered(Scope, Expression, Plain) -->
    (   { callable(Expression), function_of(Scope, Expression, Definer) }
    ->  { Expression =.. [Name|Arguments] },
        foldl(evaluated(Scope), Arguments, Values),
        { append(Values, [Plain], All), Goal =.. [Name|All] },
        [Definer:Goal]
    ;   { compound(Expression), current_arithmetic_function(Expression) }
    ->  { Expression =.. [Name|Arguments] },
        foldl(lowered(Scope), Arguments, Plains),
        { Plain =.. [Name|Plains] }
    ;   { Plain = Expression }
    ).

evaluated(Scope, Expression, Value) -->
    lowered(Scope, Expression, Plain),
    (   { number(Plain) ; var(Plain), nonvar(Expression) }
    ->  { Value = Plain }
    ;   [Value is Plain]
    ).

function_of(First-Module, Function, Definer) :-
    functor(Function, Name, Arity),
    \+ \+ declared(Name, Arity, _),
    \+ ( First == built_in, current_arithmetic_function(Function) ),
    default_module(Module, Definer),
    declared(Name, Arity, Definer),
    !.

% The term is made of built-in functions, numbers and variables. Macro libraries ask this.
evaluable(Term) :-
    (   callable(Term)
    ->  current_arithmetic_function(Term),
        Term =.. [_|Arguments],
        maplist(evaluable, Arguments)
    ;   ( var(Term) ; number(Term) )
    ->  true
    ).

evaluation(Result is A, Result is X, [A], [X]).
evaluation(A =:= B, X =:= Y, [A, B], [X, Y]).
evaluation(A =\= B, X =\= Y, [A, B], [X, Y]).
evaluation(A < B, X < Y, [A, B], [X, Y]).
evaluation(A > B, X > Y, [A, B], [X, Y]).
evaluation(A =< B, X =< Y, [A, B], [X, Y]).
evaluation(A >= B, X >= Y, [A, B], [X, Y]).

preceded(Module, Goal, Rest, (Plain, Rest)) :-
    (   Goal = Module:Plain
    ->  true
    ;   Plain = Goal
    ).

system:goal_expansion(Goal, Body) :-
    evaluation(Goal, Last, Expressions, Plains),
    once(declared(_, _, _)),
    prolog_load_context(module, Module),
    phrase(foldl(lowered(built_in-Module), Expressions, Plains), Goals),
    Goals \== [],
    reverse(Goals, Backwards),
    foldl(preceded(Module), Backwards, Last, Body).
