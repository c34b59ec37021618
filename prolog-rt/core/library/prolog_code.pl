% Taking goals and heads apart, and putting them together.

:- module(prolog_code,
          [ comma_list/2, extend_goal/3, mkconj/3, mkdisj/3, most_general_goal/2, pi_head/2,
            semicolon_list/2
          ]).

%!  comma_list(?Conjunction, ?List) is semidet.
%!  semicolon_list(?Disjunction, ?List) is semidet.
%   List has the operands, of which there is at least one.
comma_list(Conjunction, List) :- operands(',', Conjunction, List).
semicolon_list(Disjunction, List) :- operands(;, Disjunction, List).

operands(Name, Term, List) :-
    (   var(Term), is_list(List)
    ->  List = [First|Rest],
        joined(Rest, First, Name, Term)
    ;   operands(Name, Term, List, [])
    ).

operands(Name, Term, List, Tail) :-
    (   compound(Term), compound_name_arguments(Term, Name, [Left, Right])
    ->  operands(Name, Left, List, Middle),
        operands(Name, Right, Middle, Tail)
    ;   List = [Term|Tail]
    ).

joined([], Last, _, Last).
joined([Next|Rest], First, Name, Term) :-
    Term =.. [Name, First, Others],
    joined(Rest, Next, Name, Others).

%!  mkconj(@Left, @Right, -Conjunction) is det.
%!  mkdisj(@Left, @Right, -Disjunction) is det.
%   Joins two goals, leaving out a `true` or a `false` that changes nothing.
mkconj(Left, Right, Conjunction) :- join(',', [true], Left, Right, Conjunction).
mkdisj(Left, Right, Disjunction) :- join(;, [false, fail], Left, Right, Disjunction).

join(Name, Units, Left, Right, Joined) :-
    (   atom(Left), memberchk(Left, Units)
    ->  Joined = Right
    ;   atom(Right), memberchk(Right, Units)
    ->  Joined = Left
    ;   operands(Name, Left, [First|Rest], [Right]),
        joined(Rest, First, Name, Joined)
    ).

%!  pi_head(?Indicator, ?Head) is det.
%   Head is a goal for the predicate. Either may be qualified.
pi_head(Indicator, Head) :-
    (   ( nonvar(Indicator), Indicator = _:_ ; nonvar(Head), Head = _:_ )
    ->  Indicator = Module:Plain,
        Head = Module:Goal,
        pi_head(Plain, Goal)
    ;   nonvar(Indicator), Indicator = Name//Written
    ->  Arity is Written + 2,
        functor(Head, Name, Arity)
    ;   Indicator = Name/Arity,
        functor(Head, Name, Arity)
    ).

%!  most_general_goal(+Goal, -General) is det.
%   General is Goal with distinct variables for arguments.
most_general_goal(Goal, General) :-
    pi_head(Indicator, Goal),
    pi_head(Indicator, General).

%!  extend_goal(@Closure, +Arguments, -Goal) is det.
%   Goal is Closure with more Arguments.
extend_goal(Closure, Arguments, Goal) :-
    (   var(Closure)
    ->  Goal =.. [call, Closure|Arguments]
    ;   Closure = Module:Plain
    ->  Goal = Module:Extended,
        extend_goal(Plain, Arguments, Extended)
    ;   Closure =.. Parts,
        append(Parts, Arguments, All),
        Goal =.. All
    ).
