% Predicates of Quintus Prolog.

:- module(quintus,
          [ acos/2, asin/2, atan/2, atan2/3, ceiling/2, cos/2, floor/2, genarg/3, log/2, log10/2,
            on_exception/3, pow/3, prolog_flag/2, raise_exception/1, round/2, sign/2, simple/1,
            sin/2, skip_line/0, skip_line/1, sqrt/2, tan/2, no_style_check/1, compile/1
          ]).

:- meta_predicate on_exception(?, 0, 0), compile(:).

%!  sqrt(+X, -Value) is det.
%   Value is the function of this name at X, as for the other functions in this library.
sqrt(X, Value) :- Value is sqrt(X).
acos(X, Value) :- Value is acos(X).
asin(X, Value) :- Value is asin(X).
atan(X, Value) :- Value is atan(X).
atan2(Y, X, Value) :- Value is atan2(Y, X).
ceiling(X, Value) :- Value is ceiling(X).
cos(X, Value) :- Value is cos(X).
floor(X, Value) :- Value is floor(X).
log(X, Value) :- Value is log(X).
log10(X, Value) :- Value is log10(X).
pow(X, Y, Value) :- Value is X ** Y.
round(X, Value) :- Value is round(X).
sign(X, Value) :- Value is sign(X).
sin(X, Value) :- Value is sin(X).
tan(X, Value) :- Value is tan(X).

%!  genarg(?Index, +Term, ?Argument) is nondet.
%!  on_exception(?Catcher, :Goal, :Recovery) is nondet.
%!  prolog_flag(?Flag, ?Value) is nondet.
%!  raise_exception(+Ball) is det.
%   The same as arg/3, catch/3, current_prolog_flag/2 and throw/1.
genarg(Index, Term, Argument) :- arg(Index, Term, Argument).
on_exception(Catcher, Goal, Recovery) :- catch(Goal, Catcher, Recovery).
prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).
raise_exception(Ball) :- throw(Ball).

%!  simple(@Term) is semidet.
%   Term is not compound.
simple(Term) :- \+ compound(Term).

%!  skip_line is det.
%!  skip_line(+Stream) is det.
%   Reads to the end of the line.
skip_line :- skip(0'\n).
skip_line(Stream) :- skip(Stream, 0'\n).

%!  compile(:Files) is det.
%   The same as consult/1.
compile(Files) :- consult(Files).

%!  no_style_check(+Check) is det.
%   Turns off the warnings about a `single_var`, about `discontiguous` clauses, or `all` of them.
no_style_check(Check) :-
    must_be(atom, Check),
    (   style_names(Check, Names)
    ->  forall(member(Name, Names), style_check(-Name))
    ;   domain_error(style_name, Check)
    ).

style_names(single_var, [singleton]).
style_names(singleton, [singleton]).
style_names(discontiguous, [discontiguous]).
style_names(multiple, []).
style_names(all, [singleton, discontiguous]).
