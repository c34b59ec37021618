% URLs as lists of attributes. New code is better served by `library(uri)`.

:- module(url,
          [ parse_url/2, parse_url/3, global_url/3, is_absolute_url/1, http_location/2,
            parse_url_search/2, www_form_encode/2, url_iri/2, file_name_to_url/2
          ]).

%!  parse_url(?URL, ?Attributes) is det.
%   Attributes are those of `protocol/1`, `user/1`, `host/1`, `port/1`, `path/1`, `search/1` and
%   `fragment/1` that URL has, decoded. One without a protocol is taken for `http`.
parse_url(URL, Attributes) :-
    (   var(URL)
    ->  must_be(list, Attributes),
        url_text(Attributes, URL)
    ;   ( is_absolute_url(URL) -> Whole = URL ; atom_concat('http://', URL, Whole) ),
        uri_components(Whole, uri_components(Scheme, Authority, Path, Search, Fragment)),
        downcase_atom(Scheme, Protocol),
        (   ( var(Authority) ; Protocol-Authority == file-'' )
        ->  Found = Location
        ;   uri_authority_components(Authority, uri_authority(Name, Password, Host, Port)),
            ( var(Password) -> User = Name ; atomic_list_concat([Name, :, Password], User) ),
            include(ground, [user(User), host(Host), port(Port)], Place),
            append(Place, Location, Found)
        ),
        location(Path, Search, Fragment, Location),
        Attributes = [protocol(Protocol)|Found]
    ).

location(Path, Search, Fragment, Attributes) :-
    ( Path == '' -> Plain = (/) ; uri_encoded(path, Plain, Path) ),
    ( var(Search) -> true ; parse_url_search(Search, Pairs) ),
    ( var(Fragment) -> true ; uri_encoded(fragment, Name, Fragment) ),
    include(ground, [path(Plain), search(Pairs), fragment(Name)], Attributes).

url_text(Attributes, URL) :-
    ignore(memberchk(protocol(Scheme), Attributes)),
    (   memberchk(host(Host), Attributes)
    ->  ignore(memberchk(user(User), Attributes)),
        ignore(memberchk(port(Port), Attributes)),
        uri_authority_components(Authority, uri_authority(User, _, Host, Port))
    ;   ( Scheme == mailto ; Scheme == urn )
    ->  true
    ;   Authority = ''
    ),
    location_text(Attributes, Location),
    uri_components(URL, uri_components(Scheme, Authority, Location, _, _)).

location_text(Attributes, Text) :-
    ( memberchk(path(Plain), Attributes) -> encoded(Plain, `/:@`, Path) ; true ),
    ( memberchk(search([Pair|Pairs]), Attributes) -> search_text([Pair|Pairs], Search) ; true ),
    ( memberchk(fragment(Name), Attributes) -> encoded(Name, [], Fragment) ; true ),
    uri_components(Text, uri_components(_, _, Path, Search, Fragment)).

encoded(Text, Kept, Atom) :-
    '$percent_encoded'(Text, Kept, lower, Codes),
    atom_codes(Atom, Codes).

%!  parse_url(?URL, +Base, ?Attributes) is det.
%   The same for a URL that may be relative to Base, which is text or a list of attributes.
parse_url(URL, Base, Attributes) :-
    (   nonvar(URL)
    ->  global_url(URL, Base, Global),
        parse_url(Global, Attributes)
    ;   must_be(list, Attributes),
        (   memberchk(host(_), Attributes)
        ->  url_text(Attributes, Text)
        ;   location_text(Attributes, Text)
        ),
        global_url(Text, Base, URL)
    ).

%!  global_url(+URL, +Base, -Global) is det.
%   Global is where URL leads from Base.
global_url(URL, Base, Global) :-
    ( is_list(Base) -> url_text(Base, Text) ; Text = Base ),
    uri_resolve(URL, Text, Global).

%!  is_absolute_url(+URL) is semidet.
%   URL starts with a protocol.
is_absolute_url(URL) :-
    uri_is_global(URL).

%!  http_location(?Attributes, ?Location) is det.
%   Location is what follows the host in a URL.
http_location(Attributes, Location) :-
    (   var(Location)
    ->  must_be(list, Attributes),
        location_text(Attributes, Location)
    ;   text_to_string(Location, Text),
        uri_components(Text, uri_components(_, _, Path, Search, Fragment)),
        location(Path, Search, Fragment, Attributes)
    ).

%!  parse_url_search(?Search, ?Pairs) is det.
%   Search encodes a list of `Name=Value`. It is made as a list of codes.
parse_url_search(Search, Pairs) :-
    (   var(Search)
    ->  must_be(list, Pairs),
        search_text(Pairs, Text),
        atom_codes(Text, Search)
    ;   split_string(Search, "&;", "", Pieces),
        exclude(==(""), Pieces, Texts),
        maplist(field, Texts, Pairs)
    ).

field(Text, Field) :-
    (   once(sub_atom(Text, Before, 1, After, =))
    ->  sub_atom(Text, 0, Before, _, Left),
        sub_atom(Text, _, After, 0, Right),
        maplist(www_form_encode, [Name, Value], [Left, Right]),
        Field = (Name=Value)
    ;   www_form_encode(Name, Text),
        Field = Name
    ).

search_text(Pairs, Text) :-
    maplist(field_text, Pairs, Texts),
    atomic_list_concat(Texts, &, Text).

field_text(Field, Text) :-
    ( ( Field = (Name=Value) ; Field =.. [Name, Value] ) -> Parts = [Name, Value] ; Parts = [Field] ),
    maplist(www_form_encode, Parts, Encoded),
    atomic_list_concat(Encoded, =, Text).

%!  www_form_encode(?Value, ?Encoded) is det.
%   Encoded is Value as an HTML form sends it, where a line ends in CR LF.
www_form_encode(Value, Encoded) :-
    (   nonvar(Value)
    ->  encoded(Value, [], Text),
        replaced(Text, '%0a', '%0D%0A', Encoded)
    ;   '$percent_decoded'(Encoded, form, Codes),
        atom_codes(Text, Codes),
        replaced(Text, '\r\n', '\n', Value)
    ).

replaced(Text, Old, New, Result) :-
    atomic_list_concat(Parts, Old, Text),
    atomic_list_concat(Parts, New, Made),
    Result = Made.

%!  url_iri(?URL, ?IRI) is det.
%   IRI is URL with every escape decoded.
url_iri(URL, IRI) :-
    (   nonvar(URL)
    ->  uri_encoded(path, Plain, URL),
        IRI = Plain
    ;   encoded(IRI, `/:?#&=`, URL)
    ).

%!  file_name_to_url(?File, ?URL) is semidet.
%   URL is `file://` before the absolute name of File, with no escapes.
file_name_to_url(File, URL) :-
    (   nonvar(File)
    ->  absolute_file_name(File, Path),
        atom_concat('file://', Path, URL)
    ;   atom_concat('file://', File, URL)
    ).
