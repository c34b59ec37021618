% Predicates of DEC-10 Prolog.

:- module(edinburgh, [display/1, display/2, reconsult/1, unknown/2]).

:- meta_predicate reconsult(:).

%!  display(+Term) is det.
%!  display(+Stream, +Term) is det.
%   Writes Term with quotes, and without operators or list brackets.
display(Term) :-
    current_output(Stream),
    display(Stream, Term).
display(Stream, Term) :-
    write_term(Stream, Term, [quoted(true), ignore_ops(true), no_lists(true)]).

%!  reconsult(:Files) is det.
%   The same as consult/1.
reconsult(Files) :-
    consult(Files).

%!  unknown(-Old, +New) is det.
%   Replaces the flag `unknown`, whose value `error` is called `trace` here.
unknown(Old, New) :-
    current_prolog_flag(unknown, Current),
    ( Current == error -> Old = trace ; Old = Current ),
    ( New == trace -> set_prolog_flag(unknown, error) ; set_prolog_flag(unknown, New) ).
