% Lambda expressions.
%
% `Free/[X1, ...]>>Body` is a goal with parameters. It is copied before each call, except for the
% variables of Free, a term `{V1, ...}`. Arguments beyond the parameters are passed on to Body.

:- module(yall,
          [ (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
            (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9,
            is_lambda/1, lambda_calls/2, lambda_calls/3
          ]).

:- meta_predicate
    '>>'(?, 0), '>>'(?, :, ?), '>>'(?, :, ?, ?),
    '>>'(?, :, ?, ?, ?), '>>'(?, :, ?, ?, ?, ?), '>>'(?, :, ?, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?, ?), '>>'(?, :, ?, ?, ?, ?, ?, ?, ?), '/'(?, 0),
    '/'(?, 1, ?), '/'(?, 2, ?, ?), '/'(?, 3, ?, ?, ?),
    '/'(?, 4, ?, ?, ?, ?), '/'(?, 5, ?, ?, ?, ?, ?), '/'(?, 6, ?, ?, ?, ?, ?, ?),
    '/'(?, 7, ?, ?, ?, ?, ?, ?, ?).

%!  >>(+Parameters, :Body) is nondet.
%   Calls a copy of Body with its parameters bound to the further arguments, up to seven.
'>>'(Parameters, Body) :-
    call_lambda(Parameters, Body, []).
'>>'(Parameters, Body, A1) :-
    call_lambda(Parameters, Body, [A1]).
'>>'(Parameters, Body, A1, A2) :-
    call_lambda(Parameters, Body, [A1, A2]).
'>>'(Parameters, Body, A1, A2, A3) :-
    call_lambda(Parameters, Body, [A1, A2, A3]).
'>>'(Parameters, Body, A1, A2, A3, A4) :-
    call_lambda(Parameters, Body, [A1, A2, A3, A4]).
'>>'(Parameters, Body, A1, A2, A3, A4, A5) :-
    call_lambda(Parameters, Body, [A1, A2, A3, A4, A5]).
'>>'(Parameters, Body, A1, A2, A3, A4, A5, A6) :-
    call_lambda(Parameters, Body, [A1, A2, A3, A4, A5, A6]).
'>>'(Parameters, Body, A1, A2, A3, A4, A5, A6, A7) :-
    call_lambda(Parameters, Body, [A1, A2, A3, A4, A5, A6, A7]).

%!  /(+Free, :Body) is nondet.
%   Short for `Free/[]>>Body`.
'/'(Free, Body) :-
    call_lambda(Free/[], Body, []).
'/'(Free, Body, A1) :-
    call_lambda(Free/[], Body, [A1]).
'/'(Free, Body, A1, A2) :-
    call_lambda(Free/[], Body, [A1, A2]).
'/'(Free, Body, A1, A2, A3) :-
    call_lambda(Free/[], Body, [A1, A2, A3]).
'/'(Free, Body, A1, A2, A3, A4) :-
    call_lambda(Free/[], Body, [A1, A2, A3, A4]).
'/'(Free, Body, A1, A2, A3, A4, A5) :-
    call_lambda(Free/[], Body, [A1, A2, A3, A4, A5]).
'/'(Free, Body, A1, A2, A3, A4, A5, A6) :-
    call_lambda(Free/[], Body, [A1, A2, A3, A4, A5, A6]).
'/'(Free, Body, A1, A2, A3, A4, A5, A6, A7) :-
    call_lambda(Free/[], Body, [A1, A2, A3, A4, A5, A6, A7]).

call_lambda(Parameters, Body, Arguments) :-
    (   nonvar(Parameters),
        Parameters = Free/List
    ->  (   is_free(Free)
        ->  copy_term_nat(Free/List>>Body, Free/Variables>>Goal)
        ;   '$wrong_type'(lambda_free, Free)
        )
    ;   copy_term_nat(Parameters>>Body, Variables>>Goal)
    ),
    (   is_list(Variables)
    ->  true
    ;   '$must_be_list'(Variables)
    ),
    bind(Variables, Arguments, Extra, Parameters>>Body),
    (   Extra == []
    ->  call(Goal)
    ;   Call =.. [call, Goal|Extra],
        call(Call)
    ).

bind([], Extra, Extra, _).
bind([Variable|Variables], Arguments, Extra, Lambda) :-
    (   Arguments = [Argument|Later]
    ->  Variable = Argument,
        bind(Variables, Later, Extra, Lambda)
    ;   Lambda = Parameters>>Body,
        strip_module(Body, Module, Plain),
        throw(error(domain_error(lambda_parameters, Parameters>>(Module:Plain)), _))
    ).

is_free(Free) :-
    nonvar(Free),
    (   Free = {_}
    ->  true
    ;   Free == {}
    ).

%!  is_lambda(@Term) is semidet.
%   Term is a lambda expression.
is_lambda(Term) :-
    nonvar(Term),
    lambda_parts(Term, _, Body),
    (   var(Body)
    ->  true
    ;   callable(Body)
    ).

lambda_parts(Parameters>>Body, List, Body) :-
    nonvar(Parameters),
    (   Parameters = Free/List
    ->  is_free(Free)
    ;   List = Parameters
    ),
    is_list(List).
lambda_parts(Free/Body, [], Body) :-
    is_free(Free).

%!  lambda_calls(+Call, -Goal) is semidet.
%   Goal is what Call runs, where Call is a lambda expression with its arguments added.
lambda_calls(Call, Goal) :-
    compound_name_arguments(Call, Name, [Parameters, Body|Arguments]),
    Lambda =.. [Name, Parameters, Body],
    lambda_calls(Lambda, Arguments, Goal).

%!  lambda_calls(+Lambda, +Arguments, -Goal) is semidet.
%   Goal is what Lambda runs when it is called with Arguments, a list or a count.
lambda_calls(Lambda, Arguments, Goal) :-
    (   integer(Arguments)
    ->  length(List, Arguments)
    ;   List = Arguments
    ),
    is_lambda(Lambda),
    copy_term_nat(Lambda, Copy),
    (   ( Lambda = (Free/_>>_) ; Lambda = Free/_ )
    ->  ( Copy = (Free/_>>_) -> true ; Copy = Free/_ )
    ;   true
    ),
    lambda_parts(Copy, Parameters, Body),
    bind(Parameters, List, Extra, Lambda),
    extend_goal(Body, Extra, Goal).
