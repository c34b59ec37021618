% Text in another language, written as {|Syntax||Text|} and parsed while the term is read.

:- module(quasi_quotations, [
    '$parse_quotations'/2, phrase_from_quasi_quotation/2, quasi_quotation_syntax/1,
    quasi_quotation_syntax_error/1, with_quasi_quotation_input/3
]).

:- meta_predicate
    phrase_from_quasi_quotation(//, +),
    quasi_quotation_syntax(:),
    with_quasi_quotation_input(+, -, 0).

:- dynamic syntax/2.

%!  quasi_quotation_syntax(:Name) is det.
%   Makes Name/4 a parser. It gets the content, the arguments of Syntax, the names of the
%   clause's variables and the result.
quasi_quotation_syntax(Module:Name) :-
    must_be(atom, Name),
    (   syntax(Name, Module)
    ->  true
    ;   assertz(syntax(Name, Module))
    ).

'$parse_quotations'([], _).
'$parse_quotations'([quasi_quotation(Syntax, Text, Names, Result)|Quotations], Source) :-
    strip_module(Source:Syntax, Module, Plain),
    (   callable(Plain)
    ->  Plain =.. [Name|Arguments]
    ;   syntax_error(invalid_quasi_quotation_syntax)
    ),
    (   functor(Head, Name, 4),
        predicate_property(Module:Head, defined),
        predicate_property(Module:Head, implementation_module(Home)),
        is_syntax(Name, Home)
    ->  once(call(Module:Name, Text, Arguments, Names, Result))
    ;   syntax_error(unknown_quasi_quotation_syntax(Name, Module))
    ),
    '$parse_quotations'(Quotations, Source).

is_syntax(string, strings).
is_syntax(Name, Module) :- syntax(Name, Module).

%!  with_quasi_quotation_input(+Content, -Stream, :Goal) is semidet.
%   Runs Goal once, while Stream reads the text of a quotation.
with_quasi_quotation_input(Content, Stream, Goal) :-
    setup_call_cleanup(open_string(Content, Stream), once(Goal), close(Stream)).

%!  phrase_from_quasi_quotation(:Grammar, +Content) is det.
%   Grammar describes the codes of a quotation's text. It is a syntax error if it does not.
phrase_from_quasi_quotation(Grammar, Content) :-
    string_codes(Content, Codes),
    (   phrase(Grammar, Codes)
    ->  true
    ;   quasi_quotation_syntax_error(invalid_quasi_quotation)
    ).

%!  quasi_quotation_syntax_error(+Error)
%   Raises a syntax error for the quotation that is being parsed.
quasi_quotation_syntax_error(Error) :- syntax_error(Error).
