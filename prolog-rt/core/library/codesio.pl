% Reading from and writing to lists of character codes.

:- module(codesio,
          [ format_to_codes/3, open_codes_stream/2, read_from_codes/2, read_term_from_codes/3,
            with_output_to_codes/2, write_term_to_codes/3, write_to_codes/2
          ]).

:- meta_predicate with_output_to_codes(0, -).

%!  format_to_codes(+Template, +Arguments, -Codes) is det.
%   Codes is what format/2 writes.
format_to_codes(Template, Arguments, Codes) :-
    format(codes(Codes), Template, Arguments).

%!  with_output_to_codes(:Goal, -Codes) is semidet.
%   Codes is what Goal writes.
with_output_to_codes(Goal, Codes) :-
    with_output_to(codes(Codes), Goal).

%!  write_to_codes(+Term, -Codes) is det.
%!  write_term_to_codes(+Term, -Codes, +Options) is det.
%   Codes is what write/1 or write_term/2 writes.
write_to_codes(Term, Codes) :-
    format(codes(Codes), '~w', [Term]).
write_term_to_codes(Term, Codes, Options) :-
    format(codes(Codes), '~W', [Term, Options]).

%!  read_from_codes(+Codes, -Term) is det.
%!  read_term_from_codes(+Codes, -Term, +Options) is det.
%   Codes is read as Term, with the options of read_term/2.
read_from_codes(Codes, Term) :-
    read_term_from_atom(Codes, Term, []).
read_term_from_codes(Codes, Term, Options) :-
    read_term_from_atom(Codes, Term, Options).

%!  open_codes_stream(+Codes, -Stream) is det.
%   Stream reads Codes.
open_codes_stream(Codes, Stream) :-
    open_string(Codes, Stream).
