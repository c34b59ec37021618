% Reading whole files. The predicates that read a line or the rest of a stream are built in.

:- module(readutil,
          [ read_file_to_string/3,
            read_file_to_codes/3,
            read_file_to_terms/3
          ]).

%! read_file_to_string(+Spec, -String, +Options) is det.
%  String is the content of a file. The options are those of absolute_file_name/3 and open/4.
read_file_to_string(Spec, String, Options) :-
    reading(Spec, Options, Stream, read_string(Stream, _, String)).

%! read_file_to_codes(+Spec, -Codes, +Options) is det.
%  As read_file_to_string/3, for a list of codes that ends in the option `tail(Tail)`.
read_file_to_codes(Spec, Codes, Options) :-
    tail_option(Options, Tail),
    reading(Spec, Options, Stream, read_stream_to_codes(Stream, Codes, Tail)).

%! read_file_to_terms(+Spec, -Terms, +Options) is det.
%  As read_file_to_codes/3, for the terms in the file.
read_file_to_terms(Spec, Terms, Options) :-
    tail_option(Options, Tail),
    include(read_option, Options, ReadOptions),
    reading(Spec, Options, Stream, read_terms(Stream, ReadOptions, Terms, Tail)).

tail_option(Options, Tail) :-
    must_be(list, Options),
    ( memberchk(tail(Given), Options) -> Tail = Given ; Tail = [] ).

reading(Spec, Options, Stream, Goal) :-
    absolute_file_name(Spec, Path, [access(read)|Options]),
    include(open_option, Options, OpenOptions),
    setup_call_cleanup(open(Path, read, Stream, OpenOptions), Goal, close(Stream)).

open_option(bom(_)).
open_option(encoding(_)).
open_option(newline(_)).
open_option(type(_)).

read_option(double_quotes(_)).
read_option(module(_)).
read_option(syntax_errors(_)).

read_terms(Stream, Options, Terms, Tail) :-
    read_term(Stream, Term, Options),
    (   Term == end_of_file
    ->  Terms = Tail
    ;   Terms = [Term|Rest],
        read_terms(Stream, Options, Rest, Tail)
    ).
