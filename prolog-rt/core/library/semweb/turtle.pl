% Reading RDF 1.1 Turtle and TriG. The input is cut into the tokens of one statement at a time, so
% a document need not fit in memory, and reading can go on after a statement that is malformed.

:- module(turtle, [rdf_read_turtle/3, rdf_process_turtle/3]).

:- meta_predicate rdf_process_turtle(+, 2, +).

%!  rdf_read_turtle(+Input, -Triples, +Options) is det.
%   Triples has `rdf(Subject, Predicate, Object)` for each triple of Input, a file or
%   `stream(Stream)`, with a fourth argument `Graph:Line` in a named graph. Options are
%   `base_uri(IRI)`, `anon_prefix(Atom)` for blank nodes that are atoms and not `node(Number)`,
%   `graph(Default)`, `format(Format)` with `auto`, `turtle` or `trig`, and `on_error(Action)` with
%   `warning` or `error`. Results are `prefixes(Pairs)`, `namespaces(Pairs)`, `base_used(IRI)` and
%   `error_count(Count)`.
rdf_read_turtle(Input, Triples, Options) :-
    read_input(Input, collect, Options, Found),
    Triples = Found.

%!  rdf_process_turtle(+Input, :Goal, +Options) is det.
%   As rdf_read_turtle/3, but calls `Goal(Triples, Base:Line)` for each statement.
rdf_process_turtle(Input, Goal, Options) :-
    read_input(Input, call(Goal), Options, _).

read_input(Input, Sink, Options, Triples) :-
    must_be(nonvar, Input),
    must_be(list, Options),
    (   ( Input = stream(Stream) ; \+ atom(Input), is_stream(Input), Stream = Input )
    ->  read_document(Stream, 'http://www.example.com/', Sink, Options, Triples)
    ;   absolute_file_name(Input, File, [extensions(['', ttl, trig]), access(read)]),
        uri_file_name(Base, File),
        setup_call_cleanup(open(File, read, Stream, [encoding(utf8)]),
                           read_document(Stream, Base, Sink, Options, Triples),
                           close(Stream))
    ).

read_document(Stream, DefaultBase, Sink, Options, Triples) :-
    option(base_uri(Base), Options, DefaultBase),
    option(format(Format), Options, auto),
    must_be(oneof([auto, turtle, trig]), Format),
    option(on_error(Action), Options, warning),
    must_be(oneof([warning, error]), Action),
    ( option(anon_prefix(Prefix), Options) -> must_be(atomic, Prefix), Anon = [Prefix] ; Anon = [] ),
    ( option(graph(Graph), Options) -> Default = [Graph] ; Default = [] ),
    empty_assoc(Labels),
    State = state(Base, [], Labels, 0, outside, 0, Anon, Default, Format),
    statements(input([], line(Stream, 0, 0, [])), State, reader(Sink, Action, Base), Triples),
    maplist(result(State), Options).

field(base, 1).
field(prefixes, 2).
field(labels, 3).
field(nodes, 4).
field(block, 5).
field(errors, 6).
field(anon_prefix, 7).
field(default_graph, 8).
field(format, 9).

fetch(Field, State, Value) :- field(Field, Index), arg(Index, State, Value).
store(Field, State, Value) :- field(Field, Index), setarg(Index, State, Value).

increment(Field, State, Count) :-
    fetch(Field, State, Old),
    Count is Old + 1,
    store(Field, State, Count).

result(State, Option) :-
    (   ( Option = prefixes(Pairs) ; Option = namespaces(Pairs) )
    ->  fetch(prefixes, State, Latest),
        reverse(Latest, All),
        ( selectchk(''-_, All, Named) -> Pairs = Named ; Pairs = All )
    ;   Option = base_used(Base)
    ->  fetch(base, State, Base)
    ;   Option = error_count(Count)
    ->  fetch(errors, State, Count)
    ;   true
    ).

statements(Input0, State, Reader, Triples) :-
    Reader = reader(Sink, Action, Source),
    statement_tokens(Input0, Input, Tokens),
    Tokens = [First-input(_, line(_, Line, _, _))|_],
    (   First == end_of_file, fetch(block, State, outside)
    ->  Triples = []
    ;   catch(parse(Tokens, State, Line, Found), error(Formal, stream(S, L, C, O)),
              recover(Action, error(Formal, stream(S, L, C, O)), State)),
        (   last(Tokens, Last-_), ( Last == '}' ; Last == end_of_file )
        ->  store(block, State, outside)
        ;   true
        ),
        (   var(Found)
        ->  Triples = Rest
        ;   Sink = call(Goal)
        ->  once(call(Goal, Found, Source:Line)),
            Triples = Rest
        ;   append(Found, Rest, Triples)
        ),
        statements(Input, State, Reader, Rest)
    ).

recover(error, Error, _) :-
    throw(Error).
recover(warning, Error, State) :-
    print_message(error, Error),
    increment(errors, State, _).

parse(Tokens, State, Line, Found) :-
    statement(State, Triples, Tokens, _),
    !,
    (   ( fetch(block, State, inside([Graph])) ; fetch(default_graph, State, [Graph]) )
    ->  maplist(in_graph(Graph:Line), Triples, Found)
    ;   Found = Triples
    ).

in_graph(Graph, rdf(S, P, O), rdf(S, P, O, Graph)).

% The grammar, over tokens of the form `Token-Place`.

statement(State, Triples) -->
    { fetch(block, State, inside(_)) },
    !,
    (   ['}'-_]
    ->  { Triples = [] }
    ;   triples(State, Triples),
        ( ['}'-_] -> [] ; expect('.') )
    ).
statement(State, []) --> [at(Name)-_], directive(Name, State), !, expect('.').
statement(State, []) --> keyword(Name), directive(Name, State), !.
statement(State, []) -->
    { \+ fetch(format, State, turtle) },
    (   ['{'-_]
    ->  { Graph = [] }
    ;   ( keyword(graph) -> [] ; [] ),
        resource(State, Name),
        ['{'-_],
        { Graph = [Name] }
    ),
    !,
    { store(block, State, inside(Graph)) }.
statement(State, Triples) --> triples(State, Triples), expect('.').

keyword(Name) --> [word(Word)-_], { downcase_atom(Word, Name) }.

directive(prefix, State) -->
    ( [name(Prefix, '')-_] -> [] ; expected('a prefix') ),
    reference(State, IRI),
    {   fetch(prefixes, State, Old),
        ( selectchk(Prefix-_, Old, Others) -> true ; Others = Old ),
        store(prefixes, State, [Prefix-IRI|Others])
    }.
directive(base, State) -->
    reference(State, IRI),
    { store(base, State, IRI) }.

reference(State, IRI) -->
    ( [iri(Text)-Place] -> { iri(iri(Text), Place, State, IRI) } ; expected('an IRI') ).

triples(State, Triples) -->
    (   resource(State, Subject)
    ->  properties(State, Subject, Triples, [])
    ;   ['['-_]
    ->  described(State, Subject, Triples, Rest),
        more_properties(State, Subject, Rest, [])
    ;   ['('-_]
    ->  collection(State, Subject, Triples, Rest),
        properties(State, Subject, Rest, [])
    ;   expected('a subject')
    ).

properties(State, Subject, Triples, Tail) -->
    (   verb(State, Verb)
    ->  objects(State, Subject, Verb, Triples, Tail)
    ;   expected('a predicate')
    ).

more_properties(State, Subject, Triples, Tail) -->
    (   verb(State, Verb)
    ->  objects(State, Subject, Verb, Triples, Tail)
    ;   { Triples = Tail }
    ).

verb(_, Verb) --> [word(a)-_], !, { rdf(type, Verb) }.
verb(State, Verb) --> [Token-Place], { iri(Token, Place, State, Verb) }.

objects(State, Subject, Verb, Triples, Tail) -->
    object(State, Object, Triples, [rdf(Subject, Verb, Object)|Rest]),
    (   [','-_]
    ->  objects(State, Subject, Verb, Rest, Tail)
    ;   semicolons
    ->  more_properties(State, Subject, Rest, Tail)
    ;   { Rest = Tail }
    ).

semicolons --> [(;)-_], ( semicolons -> [] ; [] ).

object(State, Object, Triples, Tail) -->
    (   ( resource(State, Object) ; literal(State, Object) )
    ->  { Triples = Tail }
    ;   ['['-_]
    ->  described(State, Object, Triples, Tail)
    ;   ['('-_]
    ->  collection(State, Object, Triples, Tail)
    ;   expected('an object')
    ).

described(State, Node, Triples, Tail) -->
    { new_node(State, Node) },
    properties(State, Node, Triples, Tail),
    expect(']').

collection(State, List, Triples, Tail) -->
    cell(State, List),
    elements(State, List, Triples, Tail).

cell(State, Cell) --> ( [')'-_] -> { rdf(nil, Cell) } ; { new_node(State, Cell) } ).

elements(_, Cell, Tail, Tail) --> { rdf(nil, Cell) }, !.
elements(State, Cell, Triples, Tail) -->
    { rdf(first, First), rdf(rest, Rest) },
    object(State, Object, Triples, [rdf(Cell, First, Object), rdf(Cell, Rest, Next)|More]),
    cell(State, Next),
    elements(State, Next, More, Tail).

resource(State, Node) --> ['['-_, ']'-_], !, { new_node(State, Node) }.
resource(State, Node) -->
    [label(Label)-_],
    !,
    {   fetch(labels, State, Old),
        (   get_assoc(Label, Old, Node)
        ->  true
        ;   new_node(State, Node),
            put_assoc(Label, Old, Node, New),
            store(labels, State, New)
        )
    }.
resource(State, IRI) --> [Token-Place], { iri(Token, Place, State, IRI) }.

new_node(State, Node) :-
    increment(nodes, State, Number),
    ( fetch(anon_prefix, State, [Prefix]) -> atom_concat(Prefix, Number, Node) ; Node = node(Number) ).

iri(iri(Text), _, State, IRI) :-
    (   uri_is_global(Text)
    ->  IRI = Text
    ;   fetch(base, State, Base),
        uri_resolve(Text, Base, IRI)
    ).
iri(name(Prefix, Local), Place, State, IRI) :-
    fetch(prefixes, State, Prefixes),
    (   memberchk(Prefix-Start, Prefixes)
    ->  atom_concat(Start, Local, IRI)
    ;   raise(existence_error(turtle_prefix, Prefix), Place)
    ).

literal(State, literal(Value)) -->
    [string(Text)-_],
    !,
    (   [at(Language)-_]
    ->  { Value = lang(Language, Text) }
    ;   [^^ - _]
    ->  (   [Token-Place], { iri(Token, Place, State, Type) }
        ->  { Value = type(Type, Text) }
        ;   expected('a datatype')
        )
    ;   { Value = Text }
    ).
literal(_, literal(type(Type, Text))) -->
    (   [number(Name, Text)-_]
    ->  []
    ;   [word(Text)-_],
        { memberchk(Text, [true, false]), Name = boolean }
    ),
    { atom_concat('http://www.w3.org/2001/XMLSchema#', Name, Type) }.

rdf(type, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type').
rdf(first, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#first').
rdf(rest, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#rest').
rdf(nil, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#nil').

expect(Token) --> [Token-_], !.
expect(Token) --> { format(atom(What), '"~w"', [Token]) }, expected(What).

expected(What) -->
    [Token-Place],
    {   ( Token = malformed(Message) -> true ; atom_concat('Expected ', What, Message) ),
        raise(syntax_error(Message), Place)
    }.

raise(Formal, input(Rest, line(Stream, Line, Start, Codes))) :-
    length(Codes, Length),
    length(Rest, Left),
    Column is Length - Left,
    Offset is Start + Column,
    throw(error(Formal, stream(Stream, Line, Column, Offset))).

% Tokens. The input, which also serves as a place, is what is left of a line and that line.

statement_tokens(Input0, Input, [Token-Place|Tokens]) :-
    next_token(Input0, Input1, Token, Place),
    (   Token = word(Word), downcase_atom(Word, Name), memberchk(Name-Count, [prefix-2, base-1])
    ->  true
    ;   Count = -1
    ),
    tokens_after(Token, Count, Input1, Input, Tokens).

% The directives of SPARQL have no full stop, so their tokens are counted.
tokens_after(Last, Count, Input0, Input, Tokens) :-
    (   ( Count =:= 0 ; ends_statement(Last) )
    ->  Input = Input0,
        Tokens = []
    ;   next_token(Input0, Input1, Token, Place),
        Tokens = [Token-Place|Rest],
        Left is Count - 1,
        tokens_after(Token, Left, Input1, Input, Rest)
    ).

ends_statement('.').
ends_statement('{').
ends_statement('}').
ends_statement(end_of_file).

next_line(line(Stream, _, _, _), input(Codes, line(Stream, Line, Start, Codes))) :-
    line_count(Stream, Line),
    character_count(Stream, Start),
    read_line_to_codes(Stream, Codes, Tail),
    Tail = [],
    Codes \== [].

next_token(input(Codes0, Line), Input, Token, Place) :-
    blanks(Codes0, Codes),
    (   Codes \== []
    ->  Place = input(Codes, Line),
        token_at(Codes, Line, Input, Token)
    ;   next_line(Line, Next)
    ->  next_token(Next, Input, Token, Place)
    ;   Token = end_of_file,
        Input = input([], Line),
        Place = Input
    ).

blanks --> [Code], { blank(Code) }, !, blanks.
blanks --> "#", !, comment, blanks.
blanks --> [].

blank(0'\s).
blank(0'\t).
blank(0'\n).
blank(0'\r).
blank(0xFEFF).

comment --> [Code], { Code \== 0'\r }, !, comment.
comment --> [].

token_at([Quote|Codes], Line, Input, Token) :-
    ( Quote == 0'" ; Quote == 0'\' ),
    !,
    ( Codes = [Quote, Quote|Rest] -> End = [Quote, Quote, Quote] ; Rest = Codes, End = [Quote] ),
    string_body(Rest, Line, End, Text, Fault, Input),
    ( var(Fault) -> atom_codes(Atom, Text), Token = string(Atom) ; Token = malformed(Fault) ).
token_at(Codes, Line, input(Rest, Line), Token) :-
    token(Token, Codes, Rest),
    !.

string_body([], Line, End, Text, Fault, Input) :-
    (   End = [_, _, _], next_line(Line, input(Codes, Next))
    ->  string_body(Codes, Next, End, Text, Fault, Input)
    ;   ignore(Fault = 'Unterminated string'),
        Text = [],
        Input = input([], Line)
    ).
string_body([Code|Codes], Line, End, Text, Fault, Input) :-
    (   End = [Code|Quotes], append(Quotes, Rest, Codes)
    ->  Text = [],
        Input = input(Rest, Line)
    ;   (   Code \== 0'\\
        ->  ( Code == 0'\r, End = [_] -> ignore(Fault = 'Unterminated string') ; true ),
            Meant = Code, Rest = Codes
        ;   escape(Meant, Codes, Rest)
        ->  true
        ;   ignore(Fault = 'Illegal escape in a string'),
            Meant = Code, Rest = Codes
        ),
        Text = [Meant|More],
        string_body(Rest, Line, End, More, Fault, Input)
    ).

escape(Code) --> unicode(Code), !.
escape(Code) -->
    [Letter],
    { memberchk(Letter-Code, [0't-9, 0'b-8, 0'n-10, 0'r-13, 0'f-12, 34-34, 39-39, 92-92]) }.

unicode(Code) -->
    ( "u" -> hexadecimal(4, 0, Code) ; "U", hexadecimal(8, 0, Code) ),
    { Code =< 0x10FFFF, \+ between(0xD800, 0xDFFF, Code) }.

hexadecimal(0, Value, Value) --> !.
hexadecimal(Count, Value0, Value) -->
    [Code],
    { code_type(Code, xdigit(Weight)), Value1 is Value0 * 16 + Weight, Left is Count - 1 },
    hexadecimal(Left, Value1, Value).

token(Token) -->
    "<",
    !,
    iri_codes(Codes),
    (   ">"
    ->  { atom_codes(Text, Codes), Token = iri(Text) }
    ;   past_iri,
        { Token = malformed('Illegal character in an IRI') }
    ).
token(label(Label)) -->
    "_:", [First], { starts_name(First) ; First == 0'_ ; digit(First) },
    name_rest(plain, Codes),
    { atom_codes(Label, [First|Codes]) }.
token(at(Name)) -->
    "@", some(letter, Codes, Tail), subtags(Tail),
    { atom_codes(Name, Codes) }.
token(^^) --> "^^".
token(Token) -->
    [First], { starts_name(First) },
    name_rest(plain, Codes),
    { atom_codes(Word, [First|Codes]) },
    ( ":" -> local_name(Local), { Token = name(Word, Local) } ; { Token = word(Word) } ).
token(name('', Local)) --> ":", local_name(Local).
token(number(Type, Text)) -->
    sign(Codes, Unsigned), unsigned(Type, Unsigned),
    { atom_codes(Text, Codes) }.
token(Mark) --> [Code], { memberchk(Code, `.,;[](){}`), char_code(Mark, Code) }.
token(malformed('Illegal character')) --> [_].

iri_codes([Code|Codes]) -->
    ( "\\" -> unicode(Code) ; [Code] ),
    { Code > 32, \+ not_in_iri(Code) },
    !,
    iri_codes(Codes).
iri_codes([]) --> [].

not_in_iri(0'<).
not_in_iri(0'>).
not_in_iri(0'").
not_in_iri(0'{).
not_in_iri(0'}).
not_in_iri(0'|).
not_in_iri(0'^).
not_in_iri(0'`).
not_in_iri(0'\\).

% So that a full stop in the rest of a bad IRI does not end the statement.
past_iri --> ( ">" -> [] ; [_] -> past_iri ; [] ).

subtags([0'-|Codes]) --> "-", some(letter_or_digit, Codes, Tail), !, subtags(Tail).
subtags([]) --> [].

local_name(Local) -->
    (   ( [Code], { digit(Code) } -> { Codes = [Code|Tail] } ; local_start(Codes, Tail) )
    ->  name_rest(local, Tail),
        { atom_codes(Local, Codes) }
    ;   { Local = '' }
    ).

local_start([Code|Tail], Tail) --> [Code], { starts_name(Code) ; Code == 0'_ }, !.
local_start(Codes, Tail) --> only_local(Codes, Tail).

only_local([0':|Tail], Tail) --> ":".
only_local([0'%, High, Low|Tail], Tail) -->
    "%", [High, Low], { code_type(High, xdigit(_)), code_type(Low, xdigit(_)) }.
only_local([Code|Tail], Tail) --> "\\", [Code], { memberchk(Code, `_~.-!$&'()*+,;=/?#@%`) }.

% A name may hold full stops, but not end in one.
name_rest(Kind, Codes) --> stops(Codes, Part), name_part(Kind, Part, Tail), !, name_rest(Kind, Tail).
name_rest(_, []) --> [].

stops([0'.|Codes], Tail) --> ".", !, stops(Codes, Tail).
stops(Tail, Tail) --> [].

name_part(_, [Code|Tail], Tail) --> [Code], { in_name(Code) }, !.
name_part(local, Codes, Tail) --> only_local(Codes, Tail).

unsigned(double, Codes) -->
    (   some(digit, Codes, Point)
    ->  ( "." -> { Point = [0'.|Fraction] }, any(digit, Fraction, Tail) ; { Tail = Point } )
    ;   fraction(Codes, Tail)
    ),
    [E], { memberchk(E, `eE`), Tail = [E|Exponent] },
    sign(Exponent, Digits),
    some(digit, Digits, []).
unsigned(decimal, Codes) --> any(digit, Codes, Point), fraction(Point, []).
unsigned(integer, Codes) --> some(digit, Codes, []).

fraction([0'.|Digits], Tail) --> ".", some(digit, Digits, Tail).

sign([Sign|Tail], Tail) --> [Sign], { Sign == 0'+ ; Sign == 0'- }, !.
sign(Tail, Tail) --> [].

some(Class, [Code|Codes], Tail) --> [Code], { call(Class, Code) }, any(Class, Codes, Tail).

any(Class, Codes, Tail) -->
    (   [Code], { call(Class, Code) }
    ->  { Codes = [Code|More] },
        any(Class, More, Tail)
    ;   { Codes = Tail }
    ).

digit(Code) :- Code >= 0'0, Code =< 0'9.
letter(Code) :- Lower is Code \/ 32, Lower >= 0'a, Lower =< 0'z.
letter_or_digit(Code) :- ( letter(Code) -> true ; digit(Code) ).

starts_name(Code) :-
    (   Code < 128
    ->  letter(Code)
    ;   in_ranges(Code, [ 0xC0-0xD6, 0xD8-0xF6, 0xF8-0x2FF, 0x370-0x37D, 0x37F-0x1FFF,
                          0x200C-0x200D, 0x2070-0x218F, 0x2C00-0x2FEF, 0x3001-0xD7FF,
                          0xF900-0xFDCF, 0xFDF0-0xFFFD, 0x10000-0xEFFFF
                        ])
    ).

in_name(Code) :-
    (   ( starts_name(Code) ; digit(Code) ; Code == 0'_ ; Code == 0'- )
    ->  true
    ;   Code >= 0xB7,
        in_ranges(Code, [0xB7-0xB7, 0x300-0x36F, 0x203F-0x2040])
    ).

in_ranges(Code, Ranges) :-
    member(Low-High, Ranges),
    between(Low, High, Code),
    !.
