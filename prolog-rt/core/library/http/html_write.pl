% HTML from terms. A grammar makes a list of tokens, which is then printed.

:- module(html_write,
          [ html//1, page//1, page//2, html_begin//1, html_end//1, html_quoted//1,
            html_quoted_attribute//1, html_post//2, html_receive//1, html_receive//2,
            html_root_attribute//2, print_html/1, print_html/2, html_print_length/2,
            html_set_options/1, html_current_option/1, html_meta/1, op(1150, fx, html_meta)
          ]).

:- meta_predicate
    html(:, ?, ?), page(:, ?, ?), page(:, :, ?, ?), html_post(+, :, ?, ?),
    html_receive(+, 3, ?, ?), html_meta(:).

:- multifile system:term_expansion/2.
:- dynamic chosen/1.

%!  html(:Spec)// is det.
%   The tokens of Spec: text, which is quoted, `Format-Arguments`, `&(Entity)`, `Tag(Content)`,
%   `Tag(Attributes, Content)`, `\Rule`, `\List` for text that is HTML already, `Module:Spec`, or a
%   list of these. An attribute is `Name(Value)`, `Name=Value` or `Name`. A value is text, `A+B`,
%   `Format-Arguments`, `encode(Text)`, `Path+Parameters`, or a list, which is joined with spaces.
html(Qualified) -->
    { strip_module(Qualified, Module, Spec) },
    content(Spec, Module).

content(Spec, _) --> { var(Spec) }, !, { instantiation_error(Spec) }.
content([], _) --> !.
content([Spec|Specs], Module) --> !, content(Spec, Module), content(Specs, Module).
content(Text, _) --> { atomic(Text) }, !, html_quoted(Text).
content(Module:Spec, _) --> !, content(Spec, Module).
content(\List, Module) --> { is_list(List) }, !, sequence_of(List, raw(Module)).
content(\Rule, Module) --> !, { must_be(callable, Rule) }, call(Module:Rule).
content(Format-Arguments, Module) --> !,
    { Module:format(atom(Text), Format, Arguments) },
    html_quoted(Text).
content(&(Entity), _) --> !,
    {   integer(Entity)
    ->  format(string(Text), '&#~d;', [Entity])
    ;   format(string(Text), '&~w;', [Entity])
    },
    [Text].
content(element(Tag, Attributes, Content), Module) --> !, element(Tag, Attributes, Content, Module).
content(Spec, Module) -->
    { compound_name_arguments(Spec, Tag, Arguments) },
    (   { Arguments = [Attributes, Content] }
    ->  element(Tag, Attributes, Content, Module)
    ;   { Arguments = [Attributes], is_void(Tag) }
    ->  start_tag(Tag, Attributes, >)
    ;   { Arguments = [Content] }
    ->  element(Tag, [], Content, Module)
    ;   { domain_error(html, Spec) }
    ).

sequence_of([], _) --> [].
sequence_of([Item|Items], Rule) --> call(Rule, Item), sequence_of(Items, Rule).

raw(_, Spec) --> { var(Spec) }, !, { instantiation_error(Spec) }.
raw(Module, \Rule) --> !, content(\Rule, Module).
raw(Module, Format-Arguments) --> !, { Module:format(string(Text), Format, Arguments) }, [Text].
raw(_, Text) --> { must_be(atomic, Text) }, [Text].

element(Tag, Attributes, Content, _) -->
    { Content == [], html_current_option(dialect(xhtml)), Tag \== script },
    !,
    start_tag(Tag, Attributes, />).
element(Tag, Attributes, Content, Module) -->
    start_tag(Tag, Attributes, >),
    (   { Tag == script ; Tag == style }
    ->  { is_list(Content) -> Parts = Content ; Parts = [Content] },
        { phrase(sequence_of(Parts, raw(Module)), Tokens) },
        [cdata(Tag, Tokens)]
    ;   content(Content, Module)
    ),
    html_end(Tag).

%!  html_begin(+Tag)// is det.
%!  html_end(+Tag)// is det.
%   The start tag and the end tag of an element. The arguments of a compound Tag are attributes.
html_begin(Term) -->
    { Term =.. [Tag|Attributes] },
    start_tag(Tag, Attributes, >).

html_end(Term) -->
    { functor(Term, Tag, _) },
    (   { is_void(Tag) }
    ->  []
    ;   ( { Tag == head } -> html_receive(head, head_content) ; [] ),
        (   { layout(Tag, _, _, Before, After) }
        ->  lines(Before), [</, Tag, >], lines(After)
        ;   [</, Tag, >]
        )
    ).

start_tag(Tag, Attributes, Close0) -->
    { layout(Tag, Before, After0, _, _) -> true ; Before = none, After0 = none },
    { is_void(Tag), html_current_option(dialect(xhtml)) -> Close = (/>) ; Close = Close0 },
    { Close0 == (/>) -> After = none ; After = After0 },
    lines(Before),
    [<, Tag],
    ( { is_list(Attributes) } -> sequence_of(Attributes, attribute) ; attribute(Attributes) ),
    ( { Tag == html } -> root_attributes(Attributes) ; [] ),
    [Close],
    lines(After).

root_attributes(Given) -->
    (   { html_current_option(dialect(xhtml)), \+ has_namespace(Given) }
    ->  attribute(xmlns='http://www.w3.org/1999/xhtml')
    ;   []
    ),
    html_receive(html_begin).

has_namespace(Given) :-
    flatten([Given], Attributes),
    ( memberchk(xmlns(_), Attributes) -> true ; memberchk(xmlns=_, Attributes) ).

lines(none) --> !.
lines(Count) --> [nl(Count)].

is_void(Tag) :-
    layout(Tag, _, _, void, _).

% The line breaks before and after the start tag, and before and after the end tag.
layout(address, 2, 1, 1, 2).
layout(area, 1, 0, void, none).
layout(base, 1, 1, void, none).
layout(blockquote, 2, 1, 1, 2).
layout(body, 1, 1, 1, 1).
layout(br, 0, 1, void, none).
layout(caption, 1, 1, 1, 1).
layout(center, 2, 1, 1, 2).
layout(col, 0, 0, void, none).
layout(dd, 0, 0, none, none).
layout(div, 1, 0, 0, 1).
layout(dl, 2, 1, 1, 2).
layout(dt, 1, 0, none, none).
layout(form, 2, 1, 1, 2).
layout(frame, 1, 1, void, none).
layout(frameset, 2, 1, 1, 2).
layout(h1, 2, 0, 0, 2).
layout(h2, 2, 0, 0, 2).
layout(h3, 2, 0, 0, 2).
layout(h4, 2, 0, 0, 2).
layout(head, 1, 1, 1, 1).
layout(hr, 1, 1, void, none).
layout(html, 1, 1, 1, 1).
layout(iframe, 1, 1, 1, 1).
layout(img, 0, 0, void, none).
layout(input, 0, 0, void, none).
layout(li, 1, 0, 0, 1).
layout(link, 1, 1, void, none).
layout(meta, 1, 1, void, none).
layout(ol, 2, 1, 1, 2).
layout(option, 1, 0, 0, 1).
layout(p, 2, 1, none, none).
layout(param, 1, 0, void, none).
layout(pre, 2, 1, 0, 2).
layout(script, 1, 1, 1, 1).
layout(select, 1, 1, 1, 1).
layout(style, 1, 1, 1, 1).
layout(table, 2, 1, 1, 2).
layout(td, 0, 0, 0, 0).
layout(textarea, 1, 1, 0, 1).
layout(title, 1, 0, 0, 1).
layout(tr, 1, 0, 0, 1).
layout(ul, 1, 1, 1, 1).

attribute(Attribute) --> { var(Attribute) }, !, { instantiation_error(Attribute) }.
attribute(Name=Value) --> !, [' '], attribute_name(Name), ['="'], value(Value), ['"'].
attribute(Space:Term) --> { compound(Term), Term =.. [Name, Value] }, !, attribute(Space:Name=Value).
attribute(Name) --> { atom(Name) }, !, [' ', Name].
attribute(Term) --> { Term =.. [Name, Value] }, !, attribute(Name=Value).
attribute(Term) --> { domain_error(html_attribute, Term) }.

attribute_name(Name) --> { var(Name) }, !, { instantiation_error(Name) }.
attribute_name(Space:Name) --> !, [Space, :, Name].
attribute_name(Name) --> [Name].

value(Value) --> { var(Value) }, !, { instantiation_error(Value) }.
value([]) --> !.
value([Value|Values]) --> !, value(Value), ( { Values == [] } -> [] ; [' '], value(Values) ).
value(Path+Parameters) --> { is_list(Parameters) }, !, value(Path), query(Parameters, ?).
value(Left+Right) --> !, value(Left), value(Right).
value(Format-Arguments) --> !, { format(atom(Text), Format, Arguments) }, value(Text).
value(encode(Text)) --> !, { uri_encoded(query_value, Text, Encoded) }, value(Encoded).
value(Text) --> html_quoted_attribute(Text).

query([], _) --> [].
query([Parameter|Parameters], Separator) -->
    {   must_be(compound, Parameter),
        (   ( Parameter = (Name=Value) ; Parameter =.. [Name, Value] )
        ->  true
        ;   domain_error(search_parameter, Parameter)
        )
    },
    [Separator], value(encode(Name)), [=], value(encode(Value)),
    query(Parameters, '&amp;').

%!  html_quoted(+Text)// is det.
%!  html_quoted_attribute(+Text)// is det.
%   Text with entities for `<`, `>` and `&`, and in an attribute for `"` as well.
html_quoted(Text) -->
    { quoted(Text, [& - '&amp;', (<) - '&lt;', (>) - '&gt;'], Quoted) },
    [Quoted].

html_quoted_attribute(Text) -->
    { quoted(Text, [& - '&amp;', (<) - '&lt;', (>) - '&gt;', '"' - '&quot;'], Quoted) },
    [Quoted].

quoted(Text, Entities, Quoted) :-
    must_be(atomic, Text),
    foldl(replaced, Entities, Text, Replaced),
    ( string(Text) -> atom_string(Replaced, Quoted) ; Quoted = Replaced ).

replaced(Character-Entity, Text, Replaced) :-
    (   sub_atom(Text, _, _, _, Character)
    ->  atomic_list_concat(Parts, Character, Text),
        atomic_list_concat(Parts, Entity, Replaced)
    ;   Replaced = Text
    ).

%!  page(:Content)// is det.
%!  page(:Head, :Body)// is det.
%   A whole document, with its `DOCTYPE`.
page(Content) -->
    doctype,
    html(html(Content)).

page(Head, Body) -->
    doctype,
    { html_current_option(content_type(Type)) },
    (   { Type == '' }
    ->  []
    ;   html_post(head, meta(['http-equiv'('content-type'), content(Type)], []))
    ),
    html(html([head(Head), body(Body)])).

doctype -->
    { html_current_option(doctype(Type)) },
    ( { Type == '' } -> [] ; ['<!DOCTYPE ', Type, >] ).

%!  html_post(+Id, :Spec)// is det.
%   Spec is printed where html_receive//1 has the same Id, be that earlier or later. The `head`
%   element receives for the Id `head`.
html_post(Id, Qualified) -->
    { strip_module(Qualified, Module, Spec) },
    [mailbox(Id, post(Module, Spec))].

%!  html_receive(+Id)// is det.
%!  html_receive(+Id, :Handler)// is det.
%   The place for what is posted to Id, sorted and without duplicates. A Handler is a grammar rule
%   that is given the list of `Module:Spec` instead, in the order of posting.
html_receive(Id) -->
    html_receive(Id, sorted_content).

html_receive(Id, Handler) -->
    [mailbox(Id, accept(Handler, _))].

sorted_content(Posted) -->
    { sort(Posted, Specs) },
    html(Specs).

head_content(Posted) -->
    { list_to_set(Posted, Specs) },
    html(Specs).

%!  html_root_attribute(+Name, +Value)// is det.
%   Gives the `html` element an attribute.
html_root_attribute(Name, Value) -->
    html_post(html_begin, \attribute(Name=Value)).

%!  print_html(+Tokens) is det.
%!  print_html(+Stream, +Tokens) is det.
%   Prints Tokens. Of several `nl(Count)` in a row, the largest counts.
print_html(Tokens) :-
    current_output(Stream),
    print_html(Stream, Tokens).
print_html(Stream, Tokens) :-
    must_be(list, Tokens),
    \+ \+ ( deliver(Tokens), print_tokens(Tokens, Stream) ).

deliver(Tokens) :-
    convlist(letter, Tokens, Letters),
    deliver_letters(Letters).

letter(mailbox(Id, Letter), Id-Letter).

% One receiver at a time, since what it makes may post to another, or hold another.
deliver_letters(Letters) :-
    (   next_receiver(Letters, Id, Handler, Tokens)
    ->  partition(is_post(Id), Letters, Posts, Others),
        maplist(posted, Posts, Specs),
        once(phrase(call(Handler, Specs), Tokens)),
        convlist(letter, Tokens, New),
        append(Others, New, Left),
        deliver_letters(Left)
    ;   findall(Id, member(Id-post(_, _), Letters), Lost),
        sort(Lost, Ids),
        forall(member(Id, Ids), print_message(error, format('html_post//2: no receivers for: ~p', [Id])))
    ).

% Those with nothing yet wait, as do the two that any part of a page may post to.
next_receiver(Letters, Id, Handler, Tokens) :-
    member(Turn, [posted, page, any]),
    member(Id-accept(Handler, Tokens), Letters),
    var(Tokens),
    (   Turn == any
    ->  true
    ;   memberchk(Id-post(_, _), Letters),
        ( Turn == page -> true ; Id \== head, Id \== html_begin )
    ).

is_post(Id, Other-post(_, _)) :-
    Id == Other.

posted(_-post(Module, Spec), Module:Spec).

print_tokens([], _).
print_tokens([Token|Tokens], Stream) :-
    (   Token = nl(Least)
    ->  longest_break(Tokens, Least, Count, Rest),
        forall(between(1, Count, _), nl(Stream))
    ;   print_token(Token, Stream),
        Rest = Tokens
    ),
    print_tokens(Rest, Stream).

longest_break([nl(Next)|Tokens], Least, Count, Rest) :-
    !,
    Larger is max(Least, Next),
    longest_break(Tokens, Larger, Count, Rest).
longest_break(Rest, Count, Count, Rest).

print_token(mailbox(_, Letter), Stream) :-
    !,
    ( Letter = accept(_, Tokens) -> print_tokens(Tokens, Stream) ; true ).
print_token(cdata(Tag, Tokens), Stream) :-
    !,
    with_output_to(string(Text), print_html(Tokens)),
    % Nothing can be quoted here, so text that would end the element is refused.
    string_lower(Text, Lower),
    string_concat("</", Tag, End),
    ( sub_string(Lower, _, _, _, End) -> domain_error(cdata, Text) ; write(Stream, Text) ).
print_token(Text, Stream) :-
    write(Stream, Text).

%!  html_print_length(+Tokens, -Length) is det.
%   Length is the number of characters that print_html/1 prints.
html_print_length(Tokens, Length) :-
    with_output_to(string(Text), print_html(Tokens)),
    string_length(Text, Length).

%!  html_set_options(+Options) is det.
%!  html_current_option(?Option) is nondet.
%   The options are `dialect(Dialect)`, which is `html5`, `html4` or `xhtml`, and `doctype(Text)`
%   and `content_type(Text)`, whose defaults follow the dialect.
html_set_options(Options) :-
    must_be(list, Options),
    maplist(set_option, Options).

set_option(Given) :-
    must_be(ground, Given),
    ( Given == dialect(html) -> Option = dialect(html4) ; Option = Given ),
    (   Option = dialect(Dialect)
    ->  must_be(oneof([html4, xhtml, html5]), Dialect)
    ;   ( Option = doctype(Text) ; Option = content_type(Text) )
    ->  must_be(atom, Text)
    ;   domain_error(html_option, Option)
    ),
    functor(Option, Name, 1),
    functor(Old, Name, 1),
    retractall(chosen(Old)),
    assertz(chosen(Option)).

html_current_option(dialect(Dialect)) :-
    ( chosen(dialect(Chosen)) -> Dialect = Chosen ; Dialect = html5 ).
html_current_option(doctype(Type)) :-
    (   chosen(doctype(Chosen))
    ->  Type = Chosen
    ;   html_current_option(dialect(Dialect)),
        dialect_doctype(Dialect, Type)
    ).
html_current_option(content_type(Type)) :-
    (   chosen(content_type(Chosen))
    ->  Type = Chosen
    ;   html_current_option(dialect(xhtml))
    ->  Type = 'application/xhtml+xml; charset=UTF-8'
    ;   Type = 'text/html; charset=UTF-8'
    ).

dialect_doctype(html5, html).
dialect_doctype(html4, 'HTML PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN" \c
                        "http://www.w3.org/TR/html4/loose.dtd"').
dialect_doctype(xhtml, 'html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN" \c
                        "http://www.w3.org/TR/xhtml1/DTD/xhtml1-transitional.dtd"').

%!  html_meta(:Heads) is det.
%   As meta_predicate/1, with `html` for an argument that is given to html//1.
html_meta(Qualified) :-
    strip_module(Qualified, Module, Heads),
    meta_heads(Heads, Declared),
    meta_predicate(Module:Declared).

meta_heads(Heads, _) :-
    var(Heads),
    !,
    instantiation_error(Heads).
meta_heads((First0, Rest0), (First, Rest)) :-
    !,
    meta_heads(First0, First),
    meta_heads(Rest0, Rest).
meta_heads(Module:Heads, Module:Declared) :-
    !,
    meta_heads(Heads, Declared).
meta_heads(Head, Declared) :-
    mapargs(meta_argument, Head, Declared).

meta_argument(Given, Mode) :-
    ( Given == html -> Mode = (:) ; Mode = Given ).

% The translator must see the declaration, to qualify the arguments in the calls that it compiles.
system:term_expansion((:- html_meta(Heads)), (:- meta_predicate(Declared))) :-
    meta_heads(Heads, Declared).
