% Writing XML.

:- module(sgml_write, [xml_write/2, xml_write/3]).

%!  xml_write(+Content, +Options) is det.
%!  xml_write(+Stream, +Content, +Options) is det.
%   Writes an element or a list as load_xml/3 gives it. `header(false)`, `layout(false)` and
%   `net(false)` leave out the declaration, the indentation and the short form `<a/>`. There are also
%   `indent(Columns)`, `doctype(Name)`, `public(Id)`, `system(Id)` and `nsmap(PrefixesAndURIs)`.
xml_write(Content, Options) :-
    current_output(Out),
    xml_write(Out, Content, Options).
xml_write(Out, Content, Options) :-
    must_be(acyclic, Content),
    ( is_list(Content) -> Nodes = Content ; Nodes = [Content] ),
    declared_encoding(Out, Encoding, Label),
    option(layout(Indents), Options, true),
    option(net(IsShort), Options, true),
    option(indent(Indent), Options, 0),
    option(nsmap(Prefixes), Options, []),
    (   option(header(false), Options)
    ->  true
    ;   format(Out, '<?xml version="1.0" encoding="~w"?>~n~n', [Label])
    ),
    Style = style(Out, Encoding, Indents, IsShort),
    forall(option(doctype(Name), Options), doctype(Style, Name, Options)),
    ( Indents == true, Indent > 0 -> new_line(Out, Indent) ; true ),
    maplist(node(Style, Indent, Prefixes), Nodes).

declared_encoding(Out, Encoding, Label) :-
    ( is_stream(Out) -> true ; flush_output(Out) ),
    once(stream_property(Out, encoding(Own))),
    (   memberchk(Own-Label,
                  [utf8-'UTF-8', iso_latin_1-'ISO-8859-1', utf16be-'UTF-16', utf16le-'UTF-16'])
    ->  Encoding = Own
    ;   Encoding = ascii,
        Label = 'UTF-8'
    ).

doctype(style(Out, _, _, _), Name, Options) :-
    must_be_name(Name),
    (   option(public(Public), Options)
    ->  findall(System, option(system(System), Options), Systems),
        Kind = 'PUBLIC',
        Ids = [Public|Systems]
    ;   option(system(System), Options)
    ->  Kind = 'SYSTEM',
        Ids = [System]
    ;   Kind = '[]',
        Ids = []
    ),
    format(Out, '<!DOCTYPE ~w ~w', [Name, Kind]),
    forall(member(Id, Ids), ( must_lack('"', xml_identifier, Id), format(Out, ' "~w"', [Id]) )),
    format(Out, '>~n~n', []).

must_be_name(Name) :-
    must_be(atomic, Name),
    ( xml_name(Name, utf8) -> true ; domain_error(xml_name, Name) ).

% Nothing can be escaped there.
must_lack(End, Domain, Text) :-
    ( sub_atom(Text, _, _, _, End) -> domain_error(Domain, Text) ; true ).

node(Style, Indent, Prefixes, Node) :-
    Style = style(Out, Encoding, _, _),
    must_be(nonvar, Node),
    (   Node = element(Name, Attributes, Content)
    ->  element(Style, Indent, Prefixes, Name, Attributes, Content)
    ;   Node = pi(Text)
    ->  must_lack('?>', xml_instruction, Text),
        format(Out, '<?~w?>', [Text])
    ;   atomic(Node)
    ->  '$xml_quoted'(Node, '<>&\r', Encoding, Quoted),
        write(Out, Quoted)
    ;   type_error(sgml_content, Node)
    ).

element(Style, Indent, Outer, Name, Attributes, Content) :-
    Style = style(Out, _, Indents, IsShort),
    must_be(list, Attributes),
    must_be(list, Content),
    maplist(attribute_pair, Attributes, Names, Values),
    foldl(declared_prefix, Names, Values, Outer, Declared),
    foldl(written_name(attribute), Names, Keys, Declared, Extended),
    written_name(element, Name, Tag, Extended, Prefixes),
    once(append(Added, Declared, Prefixes)),
    findall(Key-URI, ( member(Prefix=URI, Added), atom_concat('xmlns:', Prefix, Key) ), Declarations),
    pairs_keys_values(Own, Keys, Values),
    append(Declarations, Own, Pairs),
    format(Out, '<~w', [Tag]),
    attributes(Style, Indent, Pairs),
    (   Content == [], IsShort == true
    ->  write(Out, '/>')
    ;   write(Out, >),
        (   Indents == true,
            \+ memberchk('xml:space'-preserve, Pairs),
            exclude(is_blank, Content, [First|Rest]),
            forall(member(Child, [First|Rest]), subsumes_term(element(_, _, _), Child))
        ->  Deeper is Indent + 2,
            forall(member(Child, [First|Rest]),
                   ( new_line(Out, Deeper), node(Style, Deeper, Prefixes, Child) )),
            new_line(Out, Indent)
        ;   maplist(node(Style, Indent, Prefixes), Content)
        ),
        format(Out, '</~w>', [Tag])
    ).

is_blank(Node) :-
    ( atom(Node) ; string(Node) ),
    split_string(Node, "", " \t\r\n", [""]).

new_line(Out, Indent) :-
    Tabs is Indent // 8,
    Spaces is Indent mod 8,
    format(Out, '~N~*c~*c', [Tabs, 0'\t, Spaces, 0'\s]).

attribute_pair(Attribute, Name, Value) :-
    must_be(nonvar, Attribute),
    (   ( Attribute = (Name=Given) ; Attribute =.. [Name, Given] )
    ->  true
    ;   type_error(sgml_attribute, Attribute)
    ),
    must_be(ground, Name),
    ( is_list(Given) -> atomic_list_concat(Given, ' ', Value) ; must_be(atomic, Given), Value = Given ).

% The default namespace has the prefix `[]`.
declared_prefix(Name, Value, Outer, Inner) :-
    (   ( Name == xmlns, Prefix = [] ; Name = xmlns:Prefix ; Name = ns(_, xmlns):Prefix )
    ->  atom_string(URI, Value),
        exclude(has_prefix(Prefix), Outer, Others),
        Inner = [Prefix=URI|Others]
    ;   Inner = Outer
    ).

has_prefix(Prefix, Prefix=_).

% A namespace that has no prefix yet gets a new one.
written_name(Role, Name, Written, Old, New) :-
    must_be(ground, Name),
    (   Name = Space:Local
    ->  ( Space = ns(_, URI) -> true ; URI = Space ),
        (   memberchk(URI, [xml, xmlns])
        ->  Prefix = URI,
            New = Old
        ;   member(Prefix=URI, Old), Role-Prefix \== attribute-[]
        ->  New = Old
        ;   between(1, inf, Number),
            atom_concat(xns, Number, Prefix),
            \+ memberchk(Prefix=_, Old)
        ->  New = [Prefix=URI|Old]
        ),
        ( Prefix == [] -> Written = Local ; atomic_list_concat([Prefix, :, Local], Written) )
    ;   Written = Name,
        New = Old
    ),
    must_be_name(Written).

attributes(style(Out, Encoding, Indents, _), Indent, Pairs) :-
    foldl(add_width, Pairs, Indent, Width),
    Deeper is Indent + 4,
    forall(member(Key-Value, Pairs),
           (   '$xml_quoted'(Value, '<&"\t\n\r', Encoding, Quoted),
               ( Indents == true, Width > 76 -> new_line(Out, Deeper) ; put_char(Out, ' ') ),
               format(Out, '~w="~w"', [Key, Quoted])
           )).

add_width(Key-Value, Before, Width) :-
    atom_length(Key, Left),
    atom_length(Value, Right),
    Width is Before + Left + Right + 4.
