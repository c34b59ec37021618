% Backtraces: the clauses of the program that are running, innermost first.
%
% A backtrace is a list of `frame(Level, Place, Predicate)`. It leaves out the libraries, and the
% clauses that have made their last call.

:- module(prolog_stack,
          [ catch_with_backtrace/3, get_prolog_backtrace/2, get_prolog_backtrace/3,
            print_prolog_backtrace/2, print_prolog_backtrace/3, backtrace/1,
            prolog_stack_frame_property/2
          ]).

:- meta_predicate catch_with_backtrace(0, ?, 0).

%!  catch_with_backtrace(:Goal, ?Catcher, :Recovery) is nondet.
%   As catch/3, but an error gets the context `context(prolog_stack(Backtrace), Message)`.
catch_with_backtrace(Goal, Catcher, Recovery) :-
    catch(Goal, '$with_backtrace'(Catcher), Recovery).

%!  get_prolog_backtrace(+Depth, -Backtrace) is det.
%!  get_prolog_backtrace(+Depth, -Backtrace, +Options) is det.
%   Backtrace has at most Depth of the clauses that are running. No option changes it.
get_prolog_backtrace(Depth, Backtrace) :-
    must_be(nonneg, Depth),
    '$backtrace'(Depth, Backtrace).

get_prolog_backtrace(Depth, Backtrace, Options) :-
    must_be(list, Options),
    get_prolog_backtrace(Depth, Backtrace).

%!  print_prolog_backtrace(+Stream, +Backtrace) is det.
%!  print_prolog_backtrace(+Stream, +Backtrace, +Options) is det.
%   Writes a line for each frame. No option changes them.
print_prolog_backtrace(Stream, Backtrace) :-
    must_be(list, Backtrace),
    forall(member(Frame, Backtrace),
           (   '$frame_line'(Frame, Format-Arguments),
               format(Stream, Format, Arguments),
               nl(Stream)
           )).

print_prolog_backtrace(Stream, Backtrace, Options) :-
    must_be(list, Options),
    print_prolog_backtrace(Stream, Backtrace).

%!  backtrace(+Depth) is det.
%   Writes at most Depth of the clauses that are running to standard error.
backtrace(Depth) :-
    get_prolog_backtrace(Depth, Backtrace),
    print_prolog_backtrace(user_error, Backtrace).

%!  prolog_stack_frame_property(+Frame, ?Property) is nondet.
%   Frame has the Property `level(Level)`, `predicate(Indicator)` or `location(File:Line)`.
prolog_stack_frame_property(frame(Level, _, _), level(Level)).
prolog_stack_frame_property(frame(_, _, Predicate), predicate(Predicate)).
prolog_stack_frame_property(frame(_, File:Line, _), location(File:Line)).
