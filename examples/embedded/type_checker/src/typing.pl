% Type inference for a small functional language. Unification does the work.

:- module(typing, [type_of/2]).

:- regtype expr/1 # "An expression.".
expr(number(N)) :- int(N).
expr(truth(B)) :- boolean(B).
expr(name(X)) :- atm(X).
expr(add(A, B)) :- expr(A), expr(B).
expr(if(Test, Then, Else)) :- expr(Test), expr(Then), expr(Else).
expr(lambda(X, Body)) :- atm(X), expr(Body).
expr(apply(F, A)) :- expr(F), expr(A).
expr(list(Items)) :- list(expr, Items).

:- regtype type/1 # "A type. Its variables are numbered from 0.".
type(int).
type(bool).
type(list(T)) :- type(T).
type(function(From, To)) :- type(From), type(To).
type(variable(N)) :- nnegint(N).

:- pred type_of(+(Expr, expr), -(Type, type)) + semidet
   # "The most general type of @var{Expr}, if it has one.".
type_of(Expr, Type) :-
    infer(Expr, [], Type),
    term_variables(Type, Variables),
    foldl(number_variable, Variables, 0, _).

number_variable(variable(N), N, Next) :- Next is N + 1.

infer(number(_), _, int).
infer(truth(_), _, bool).
infer(name(X), Scope, Type) :- memberchk(X-Type, Scope).
infer(add(A, B), Scope, int) :- check(Scope, int, A), check(Scope, int, B).
infer(if(Test, Then, Else), Scope, Type) :-
    check(Scope, bool, Test),
    check(Scope, Type, Then),
    check(Scope, Type, Else).
infer(lambda(X, Body), Scope, function(From, To)) :- infer(Body, [X-From|Scope], To).
infer(apply(F, A), Scope, To) :- check(Scope, function(From, To), F), check(Scope, From, A).
infer(list(Items), Scope, list(Type)) :- maplist(check(Scope, Type), Items).

check(Scope, Expected, Expr) :-
    infer(Expr, Scope, Found),
    unify_with_occurs_check(Expected, Found).
