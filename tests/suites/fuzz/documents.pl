% Reads the files 1.txt and up in one format. It prints each that does not read back as it is written, or
% whose refusal is not an error of the expected kind.

:- use_module(library(json)).
:- use_module(library(sgml)).
:- use_module(library(sgml_write)).

main(Format, Count) :-
    forall(( between(1, Count, Number), atom_concat(Number, '.txt', File), way(Format, Way) ),
           try(Way, File)).

way(json, Way) :- member(Way, [json(json_read, json_write), json(json_read_dict, json_write_dict)]).
way(xml, xml(Options)) :- member(Options, [[space(preserve)], [dialect(xmlns), space(remove)]]).
way(csv, csv(Options)) :- member(Options, [[convert(false)], [strip(true)]]).
way(small, small(Parser)) :-
    member(Parser, [ uri_components, uri_normalized_iri, uri_query_components, parse_url, parse_time,
                     decoded, matches
                   ]).

try(Way, File) :-
    catch(( read_as(Way, File, Term) -> Outcome = read(Term) ; Outcome = failed ),
          error(Formal, _),
          Outcome = raised(Formal)),
    (   catch(is_proper(Outcome, Way), _, fail)
    ->  true
    ;   format("~w as ~q: ~q~n", [File, Way, Outcome])
    ).

read_as(json(Read, _), File, Term) :-
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]), call(Read, In, Term), close(In)).
read_as(xml(Options), File, Term) :-
    load_xml(File, Term, Options).
read_as(csv(Options), File, Rows) :-
    csv_read_file(File, Rows, [match_arity(false), separator(0',), encoding(utf8)|Options]).
read_as(small(Parser), File, Term) :-
    read_file_to_string(File, String, [encoding(utf8)]),
    atom_string(Text, String),
    call(Parser, Text, Term).

decoded(Text, Plain) :- base64(Plain, Text).

matches(Pattern, Match) :- re_matchsub(Pattern, "ab1ab1ab1a.", Match, []).

is_proper(failed, small(_)).
is_proper(raised(Formal), _) :-
    functor(Formal, Kind, _),
    memberchk(Kind, [syntax_error, duplicate_key, resource_error, representation_error]).
is_proper(read(Term), Way) :-
    (   write_as(Way, 'again.txt', Term)
    ->  read_as(Way, 'again.txt', Again),
        Again =@= Term
    ;   true
    ).

% It fails for the ways of reading that lose something.
write_as(json(_, Write), File, Term) :-
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]), call(Write, Out, Term), close(Out)).
write_as(xml([space(preserve)]), File, Term) :-
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       xml_write(Out, Term, [header(false), layout(false)]),
                       close(Out)).
write_as(csv([convert(false)]), File, Rows) :-
    csv_write_file(File, Rows, [separator(0',), encoding(utf8)]).
