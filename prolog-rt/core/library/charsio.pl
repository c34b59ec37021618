% The predicates of library(codesio), under names from when codes were called characters.

:- module(charsio,
          [ atom_to_chars/2, format_to_chars/3, number_to_chars/2, open_chars_stream/2,
            read_from_chars/2, read_term_from_chars/3, with_output_to_chars/2, write_to_chars/2
          ]).

:- meta_predicate with_output_to_chars(0, -).

%!  atom_to_chars(+Atom, -Codes) is det.
%!  number_to_chars(+Number, -Codes) is det.
%!  write_to_chars(+Term, -Codes) is det.
%!  format_to_chars(+Template, +Arguments, -Codes) is det.
%!  with_output_to_chars(:Goal, -Codes) is semidet.
%   Codes is what is written.
atom_to_chars(Atom, Codes) :- format(codes(Codes), '~a', [Atom]).
number_to_chars(Number, Codes) :- number_codes(Number, Codes).
write_to_chars(Term, Codes) :- write_to_codes(Term, Codes).
format_to_chars(Template, Arguments, Codes) :- format(codes(Codes), Template, Arguments).
with_output_to_chars(Goal, Codes) :- with_output_to(codes(Codes), Goal).

%!  read_from_chars(+Codes, -Term) is det.
%!  read_term_from_chars(+Codes, -Term, +Options) is det.
%!  open_chars_stream(+Codes, -Stream) is det.
%   Reads from Codes.
read_from_chars(Codes, Term) :- read_term_from_atom(Codes, Term, []).
read_term_from_chars(Codes, Term, Options) :- read_term_from_atom(Codes, Term, Options).
open_chars_stream(Codes, Stream) :- open_string(Codes, Stream).
