% The parts of a URI, after RFC 3986.

:- module(uri,
          [ uri_components/2, uri_data/3, uri_data/4, uri_authority_components/2,
            uri_authority_data/3, uri_query_components/2, uri_encoded/3, uri_is_global/1,
            uri_resolve/3, uri_normalized/2, uri_normalized/3, iri_normalized/2, iri_normalized/3,
            uri_normalized_iri/2, uri_normalized_iri/3, uri_iri/2, uri_file_name/2
          ]).

%!  uri_components(?URI, ?Components) is det.
%   Components is `uri_components(Scheme, Authority, Path, Search, Fragment)`, in which a part that
%   URI lacks is unbound. Nothing is decoded.
uri_components(URI, Components) :-
    Components = uri_components(Scheme, Authority, Path, Search, Fragment),
    (   nonvar(URI)
    ->  atom_string(Whole, URI),
        with_end(Whole, #, NoFragment, Fragment),
        with_end(NoFragment, ?, NoSearch, Search),
        (   split(NoSearch, :, Name, Rest), Name \== '', \+ sub_atom(Name, _, _, _, /)
        ->  Scheme = Name
        ;   Rest = NoSearch
        ),
        (   atom_concat(//, Below, Rest)
        ->  with_end(Below, /, Authority, Tail),
            ( var(Tail) -> Path = '' ; atom_concat(/, Tail, Path) )
        ;   Path = Rest
        )
    ;   joined([[Scheme, :], [//, Authority], [Path], [?, Search], [#, Fragment]], URI)
    ).

split(Atom, Mark, Before, After) :-
    once(sub_atom(Atom, Start, 1, Left, Mark)),
    sub_atom(Atom, 0, Start, _, Before),
    sub_atom(Atom, _, Left, 0, After).

% After stays unbound if there is no Mark.
with_end(Atom, Mark, Before, After) :-
    ( split(Atom, Mark, First, Second) -> Before = First, After = Second ; Before = Atom ).

% Leaves out each group that has an unbound part.
joined(Groups, Atom) :-
    include(ground, Groups, Present),
    append(Present, Parts),
    atomic_list_concat(Parts, Atom).

%!  uri_data(?Field, ?Components, ?Value) is nondet.
%!  uri_data(+Field, +Components, +Value, -Changed) is semidet.
%   Reads or replaces the `scheme`, `authority`, `path`, `search` or `fragment`.
uri_data(scheme, uri_components(Value, _, _, _, _), Value).
uri_data(authority, uri_components(_, Value, _, _, _), Value).
uri_data(path, uri_components(_, _, Value, _, _), Value).
uri_data(search, uri_components(_, _, _, Value, _), Value).
uri_data(fragment, uri_components(_, _, _, _, Value), Value).

uri_data(scheme, uri_components(_, A, P, Q, F), S, uri_components(S, A, P, Q, F)).
uri_data(authority, uri_components(S, _, P, Q, F), A, uri_components(S, A, P, Q, F)).
uri_data(path, uri_components(S, A, _, Q, F), P, uri_components(S, A, P, Q, F)).
uri_data(search, uri_components(S, A, P, _, F), Q, uri_components(S, A, P, Q, F)).
uri_data(fragment, uri_components(S, A, P, Q, _), F, uri_components(S, A, P, Q, F)).

%!  uri_authority_components(?Authority, ?Components) is det.
%   Components is `uri_authority(User, Password, Host, Port)`. An IPv6 Host has no brackets.
uri_authority_components(Authority, uri_authority(User, Password, Host, Port)) :-
    (   nonvar(Authority)
    ->  atom_string(Whole, Authority),
        ( split(Whole, @, Login, Place) -> with_end(Login, :, User, Password) ; Place = Whole ),
        (   atom_concat('[', Bracketed, Place), split(Bracketed, ']', Address, After)
        ->  Host = Address,
            with_end(After, :, _, Digits)
        ;   with_end(Place, :, Host, Digits)
        ),
        ( atom(Digits), atom_number(Digits, Number), integer(Number) -> Port = Number ; Port = Digits )
    ;   ( nonvar(Host), sub_atom(Host, _, _, _, :) -> Named = ['[', Host, ']'] ; Named = [Host] ),
        ( var(Password) -> Login = [User, @] ; Login = [User, :, Password, @] ),
        joined([Login, Named, [:, Port]], Authority)
    ).

%!  uri_authority_data(?Field, ?Components, ?Value) is nondet.
%   Value is the `user`, `password`, `host` or `port`.
uri_authority_data(user, uri_authority(Value, _, _, _), Value).
uri_authority_data(password, uri_authority(_, Value, _, _), Value).
uri_authority_data(host, uri_authority(_, _, Value, _), Value).
uri_authority_data(port, uri_authority(_, _, _, Value), Value).

%!  uri_query_components(?Search, ?Pairs) is det.
%   Search encodes a list of `Name=Value`. `Name-Value` and `Name(Value)` can be written too.
uri_query_components(Search, Pairs) :-
    (   var(Search)
    ->  must_be(list, Pairs),
        maplist(pair_text, Pairs, Texts),
        atomic_list_concat(Texts, &, Search)
    ;   split_string(Search, "&;", "", Pieces),
        exclude(==(""), Pieces, Texts),
        maplist(text_pair(Search), Texts, Pairs)
    ).

pair_text(Pair, Text) :-
    must_be(nonvar, Pair),
    (   ( Pair = (Name=Value) ; Pair = Name-Value ; Pair =.. [Name, Value] )
    ->  maplist(uri_encoded(query_value), [Name, Value], Both),
        atomic_list_concat(Both, =, Text)
    ;   type_error(name_value, Pair)
    ).

text_pair(Search, Text, Name=Value) :-
    (   split(Text, =, Left, Right)
    ->  maplist(uri_encoded(query_value), [Name, Value], [Left, Right])
    ;   throw(error(syntax_error(illegal_uri_query(Search)), _))
    ).

%!  uri_encoded(+Component, ?Value, ?Encoded) is det.
%   Encoded is Value with the escapes that a `query_value`, `fragment`, `path` or `segment` needs.
uri_encoded(Component, Value, Encoded) :-
    must_be(atom, Component),
    ( allowed(Component, Kept) -> true ; domain_error(uri_component, Component) ),
    (   nonvar(Value)
    ->  '$percent_encoded'(Value, Kept, upper, Codes),
        atom_codes(Made, Codes),
        Encoded = Made
    ;   ( Component == query_value -> Which = form ; Which = all ),
        '$percent_decoded'(Encoded, Which, Codes),
        atom_codes(Value, Codes)
    ).

allowed(query_value, `!$'()*,/?@`).
allowed(fragment, `!$&'()*+,/:;=?@`).
allowed(path, `!$&'()*+,/;=@`).
allowed(segment, `!$&'()*+,;=@`).

%!  uri_is_global(+URI) is semidet.
%   URI starts with a scheme. One letter alone is taken for a drive.
uri_is_global(URI) :-
    split(URI, :, Scheme, _),
    atom_codes(Scheme, [First, Second|Rest]),
    code_type(First, csymf),
    forall(member(Code, [First, Second|Rest]),
           ( Code < 128, code_type(Code, alnum) ; memberchk(Code, `+-.`) )).

%!  uri_resolve(+Reference, +Base, -URI) is det.
%   URI is where Reference leads from Base.
uri_resolve(Reference, Base, URI) :-
    uri_components(Reference, uri_components(S, A, P, Q, F)),
    uri_components(Base, uri_components(BaseS, BaseA, BaseP, BaseQ, _)),
    (   nonvar(S)
    ->  Path = P
    ;   S = BaseS,
        (   nonvar(A)
        ->  Path = P
        ;   A = BaseA,
            (   P == ''
            ->  Path = BaseP,
                ( var(Q) -> Q = BaseQ ; true )
            ;   merged(P, BaseA, BaseP, Path)
            )
        )
    ),
    without_dots(Path, Plain),
    uri_components(Made, uri_components(S, A, Plain, Q, F)),
    URI = Made.

merged(Path, Authority, Base, Merged) :-
    (   sub_atom(Path, 0, _, _, /)
    ->  Merged = Path
    ;   nonvar(Authority), Base == ''
    ->  atom_concat(/, Path, Merged)
    ;   atomic_list_concat(Segments, /, Base),
        once(append(Folders, [_], Segments)),
        append(Folders, [Path], Parts),
        atomic_list_concat(Parts, /, Merged)
    ).

without_dots(Path, Plain) :-
    atomic_list_concat(Segments, /, Path),
    (   Segments = ['', Next|Later]
    ->  Below = [Next|Later], All = [''|Kept]
    ;   Below = Segments, All = Kept
    ),
    walked(Below, [], Reversed),
    reverse(Reversed, Kept),
    atomic_list_concat(All, /, Plain).

walked([], Above, Above).
walked([Segment|Segments], Above, End) :-
    (   memberchk(Segment, ['.', '..'])
    ->  ( Segment == '..', Above = [_|Higher] -> Next = Higher ; Next = Above ),
        ( Segments == [] -> End = [''|Next] ; walked(Segments, Next, End) )
    ;   walked(Segments, [Segment|Above], End)
    ).

%!  uri_normalized(+URI, -Normal) is det.
%!  uri_normalized_iri(+URI, -Normal) is det.
%!  iri_normalized(+IRI, -Normal) is det.
%   Normal has its scheme and authority in lower case, and no `.` or `..` in its path. The first
%   leaves just the escapes that a URI needs, the second those that an IRI needs, and the third all.
uri_normalized(URI, Normal) :- recoded(URI, [], Recoded), iri_normalized(Recoded, Normal).
uri_normalized_iri(URI, Normal) :- recoded(URI, [unicode], Recoded), iri_normalized(Recoded, Normal).
iri_normalized(IRI, Normal) :-
    uri_components(IRI, uri_components(S, A, P, Q, F)),
    maplist(in_lower_case, [S, A], [Scheme, Authority]),
    without_dots(P, Path),
    uri_components(Made, uri_components(Scheme, Authority, Path, Q, F)),
    Normal = Made.

in_lower_case(Part, Lower) :-
    ( var(Part) -> true ; downcase_atom(Part, Lower) ).

% An escape of a delimiter stays one, since it means something else than the delimiter.
recoded(Text, Kept, Recoded) :-
    '$percent_decoded'(Text, only(Kept), Decoded),
    string_codes(String, Decoded),
    append(Kept, `%!#$&'()*+,/:;=?@[]`, Allowed),
    '$percent_encoded'(String, Allowed, upper, Codes),
    atom_codes(Recoded, Codes).

%!  uri_normalized(+Reference, +Base, -Normal) is det.
%!  uri_normalized_iri(+Reference, +Base, -Normal) is det.
%!  iri_normalized(+Reference, +Base, -Normal) is det.
%   The same after uri_resolve/3.
uri_normalized(Reference, Base, Normal) :-
    uri_resolve(Reference, Base, URI),
    uri_normalized(URI, Normal).
uri_normalized_iri(Reference, Base, Normal) :-
    uri_resolve(Reference, Base, URI),
    uri_normalized_iri(URI, Normal).
iri_normalized(Reference, Base, Normal) :-
    uri_resolve(Reference, Base, IRI),
    iri_normalized(IRI, Normal).

%!  uri_iri(?URI, ?IRI) is det.
%   IRI has the characters beyond ASCII that URI has escapes for.
uri_iri(URI, IRI) :-
    ( nonvar(URI) -> recoded(URI, [unicode], Made), IRI = Made ; recoded(IRI, [], URI) ).

%!  uri_file_name(?URI, ?File) is semidet.
%   URI is the `file:` URI of a local File.
uri_file_name(URI, File) :-
    (   nonvar(URI)
    ->  uri_components(URI, uri_components(Scheme, Host, Encoded, _, _)),
        Scheme == file,
        memberchk(Host, ['', localhost]),
        uri_encoded(path, Path, Encoded),
        File = Path
    ;   ( is_absolute_file_name(File) -> Path = File ; absolute_file_name(File, Path) ),
        uri_encoded(path, Path, Encoded),
        atom_concat('file://', Encoded, URI)
    ).
