% Reading XML. It reads no HTML or other SGML.

:- module(sgml,
          [ load_xml/3, load_xml_file/2, load_structure/3, xml_is_dom/1, xml_name/1, xml_name/2,
            xml_quote_cdata/2, xml_quote_cdata/3, xml_quote_attribute/2, xml_quote_attribute/3,
            iri_xml_namespace/2, iri_xml_namespace/3, xsd_number_string/2
          ]).

%!  load_xml(+Source, -Content, +Options) is det.
%!  load_xml_file(+File, -Content) is det.
%!  load_structure(+Source, -Content, +Options) is det.
%   Content is a list of `element(Name, Attributes, Content)`, `pi(Text)` and atoms. Source is a
%   file, a stream, `stream(Stream)` or `string(Text)`. The options are `space(Mode)`, `cdata(Type)`,
%   `attribute_value(Type)`, and `dialect(xmlns)` for names as `URI:Local`, with `keep_prefix(Bool)`.
load_xml(Source, Content, Options) :-
    load_structure(Source, Content, Options).
load_xml_file(File, Content) :-
    load_structure(File, Content, []).
load_structure(Source, Content, Options) :-
    must_be(nonvar, Source),
    (   ( Source = stream(In) ; is_stream(Source), In = Source )
    ->  '$xml_read'(In, Options, Content)
    ;   setup_call_cleanup(opened(Source, Options, In), '$xml_read'(In, Options, Content), close(In))
    ).

opened(Source, Options, In) :-
    (   Source = string(Text)
    ->  open_string(Text, In)
    ;   ( compound(Source) -> absolute_file_name(Source, Path, [access(read)]) ; Path = Source ),
        findall(encoding(Encoding), option(encoding(Encoding), Options), Settings),
        open(Path, read, In, Settings)
    ).

%!  xml_is_dom(@Term) is semidet.
%   Term is an element, or a list of content.
xml_is_dom(Term) :-
    acyclic_term(Term),
    ground(Term),
    ( Term = element(_, _, _) -> is_node(Term) ; maplist(is_node, Term) ).

is_node(Node) :-
    (   Node = element(Name, Attributes, Content)
    ->  is_qualified_name(Name),
        maplist(is_attribute, Attributes),
        maplist(is_node, Content)
    ;   Node = pi(Text)
    ->  atom(Text)
    ;   ( atom(Node) -> true ; string(Node) )
    ).

is_attribute(Name=Value) :-
    is_qualified_name(Name),
    ( atomic(Value) -> true ; maplist(atomic, Value) ).

is_qualified_name(Name) :-
    ( Name = _:Local -> atom(Local) ; atom(Name) ).

%!  xml_name(+Text) is semidet.
%!  xml_name(+Text, +Encoding) is semidet.
%   Text is a name in XML, and Encoding, by default `ascii`, has all its characters.
xml_name(Text) :-
    xml_name(Text, ascii).
xml_name(Text, Encoding) :-
    '$xml_name'(Text, Encoding).

%!  xml_quote_cdata(+Text, -Quoted) is det.
%!  xml_quote_cdata(+Text, -Quoted, +Encoding) is det.
%!  xml_quote_attribute(+Text, -Quoted) is det.
%!  xml_quote_attribute(+Text, -Quoted, +Encoding) is det.
%   Quoted has references for `<`, `>` and `&`, for `"` in an attribute, and for what Encoding, by
%   default `ascii`, lacks.
xml_quote_cdata(Text, Quoted) :- xml_quote_cdata(Text, Quoted, ascii).
xml_quote_cdata(Text, Quoted, Encoding) :- quoted(Text, '<>&', Encoding, Quoted).
xml_quote_attribute(Text, Quoted) :- xml_quote_attribute(Text, Quoted, ascii).
xml_quote_attribute(Text, Quoted, Encoding) :- quoted(Text, '<>&"', Encoding, Quoted).

quoted(Text, Special, Encoding, Quoted) :-
    '$xml_quoted'(Text, Special, Encoding, String),
    ( atom_string(Text, String) -> Made = Text ; atom_string(Made, String) ),
    Quoted = Made.

%!  iri_xml_namespace(+IRI, -Namespace) is semidet.
%!  iri_xml_namespace(+IRI, -Namespace, -Local) is semidet.
%   Local is the longest end of IRI that is a name without a colon, if any, and Namespace is the rest.
iri_xml_namespace(IRI, Namespace) :-
    iri_xml_namespace(IRI, Namespace, _).
iri_xml_namespace(IRI, Namespace, Local) :-
    sub_atom(IRI, Before, _, 0, End),
    \+ sub_atom(End, _, _, _, :),
    ( End == '' ; xml_name(End, utf8) ),
    !,
    Before > 0,
    sub_atom(IRI, 0, Before, _, Namespace),
    Local = End.

%!  xsd_number_string(?Number, ?String) is det.
%   String spells Number as XML Schema does.
xsd_number_string(Number, String) :-
    (   nonvar(String)
    ->  string_codes(String, Codes),
        ( xsd_number(Found, Codes, []) -> Number = Found ; throw(error(syntax_error(xsd_number), _)) )
    ;   must_be(number, Number),
        ( float(Number) -> float_class(Number, Class), spelled(Class, Number, Text) ; Text = Number ),
        atom_string(Text, String)
    ).

spelled(Class, Float, Text) :-
    (   Class == nan
    ->  Text = 'NaN'
    ;   Class == infinite
    ->  ( Float > 0 -> Text = 'INF' ; Text = '-INF' )
    ;   between(1, 17, Count),
        format(atom(Shortest), '~*e', [Count, Float]),
        atom_number(Shortest, Float)
    ->  atomic_list_concat([Digits, Exponent], e, Shortest),
        atom_number(Exponent, Power),
        atomic_list_concat([Digits, 'E', Power], Text)
    ).

xsd_number(Number) --> `NaN`, { Number is nan }.
xsd_number(Number) -->
    ( `-` -> { Sign = -1 } ; ( `+` -> [] ; [] ), { Sign = 1 } ),
    (   `INF`
    ->  { Sign > 0 -> Number is inf ; Number is -inf }
    ;   digits(Whole),
        ( `.` -> digits(Fraction), { Kind = float } ; { Fraction = [] } ),
        { Whole-Fraction \== []-[] },
        ( ( `e` ; `E` ) -> integer(Power), { Kind = float } ; { Power = 0 } ),
        {   (   Kind == float
            ->  format(codes(Codes), '0~s.~s0e~d', [Whole, Fraction, Power])
            ;   Codes = Whole
            ),
            number_codes(Size, Codes),
            Number is Sign * Size
        }
    ).
