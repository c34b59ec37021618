% Checks reading XML, selecting from it and writing it.
:- use_module(library(sgml)).
:- use_module(library(sgml_write)).
:- use_module(library(xpath)).
:- include(parts/answers).

parse(Text, Options, Content) :- open_string(Text, In), load_xml(In, Content, Options).
written(Content, Options, Text) :-
    setup_call_cleanup(open('written.xml', write, Out, [encoding(utf8)]), xml_write(Out, Content, Options), close(Out)),
    read_file_to_string('written.xml', Text, [encoding(utf8)]).
shop(Content) :-
    parse("<r><a i='1'>x <b>1</b></a><a i='2' n='Up'><b>2</b><b>Y</b></a><c><a i='3.5'/></c></r>", [], Content).

t(C) :- member(S, [default, sgml, preserve, remove]),
    parse("<?xml version='1.0'?>\n<?p x?>\n<a k=' x\n y&#10;'>\n  t  u\n <b> </b>\n<!-- c --> v<![CDATA[ w  ]]>\r\n<c xml:space='preserve'> x  </c>\n</a>\n",
          [space(S)], C).
t(C) :- parse("<!DOCTYPE a [<!-- c --><!ENTITY e 'x&amp;y'><!ENTITY f '<b>&e;</b>'><!ATTLIST a k CDATA #IMPLIED d CDATA 'v'>]><a k='&e;'>&e;&f;&#x41;</a>", [], C).
t(C) :- parse("<a k='1'>x</a><b/>", [cdata(string), attribute_value(string)], C).
t(C) :- member(O, [[dialect(xmlns)], [dialect(xmlns), keep_prefix(true)], []]),
    parse("<a xmlns='u' xmlns:p='v' p:k='1' k='2' xml:lang='en'><p:b xmlns:p='w'/><p:b/></a>", O, C).
t(Cause) :- member(T, ["<a><q:b/></a>", "<a>&foo;</a>"]), raised(parse(T, [dialect(xmlns), max_errors(0)], _), syntax_error(Cause)).
t(C) :- member(Bytes, ['<a>\xC3\\xA9\\r\n</a>', '<?xml version="1.0" encoding="ISO-8859-1"?><a>\xE9\</a>']),
    save('sample.xml', Bytes), load_structure('sample.xml', C, [dialect(xml), space(preserve)]), xml_is_dom(C).
t(P-Vs) :- shop(C),
    member(P, [a(@i), //a(2, @i), //a(last, @i), //a(last-1, @i), //b(1, text), //a(normalize_space), //a(@i(number)),
               //a(@i(integer)), //a(@n(lower)), //a(@i(string)), //b(text(string)), //(*(@i)), //c(content), //a(b, @i),
               //a(b(text='2'), @i), //b(contains(text, 'Y')), //b(text=lower_case(y)), //a(@i='2')/b(1, number), //c//a(@i)]),
    findall(V, xpath(C, P, V), Vs).
t(V) :- shop([R]), member(P, [/r(text), /a, a(index(2), @i), /self(text), c/a]), xpath_chk(R, P, V).
t(T) :- written(element(a, [k=1, l=[x, y], m='\n\t\'<>"'], [element(b, [], ["\u00e9>&\r"]), element(c, [], [element(d, [], [])]), pi('p q')]), [], T).
t(T) :- member(O, [[header(false)], [header(false), net(false), indent(6)], [layout(false), doctype(a), system('x.dtd'), public(p)], [doctype(a)]]),
    written([element(a, [], ['\n ', element(b, [], []), '\n'])], O, T).
t(T) :- written(element(u:a, [xmlns=u, xmlns:p=v, v:k=1], [element(v:b, [], [])]), [header(false)], T).
t(T) :- written(element(u:a, [], [element(u:b, [], [])]), [header(false)], T).
t(N-T) :- between(67, 76, N), format(atom(V), '~*c', [N, 0'v]), written(element(a, [k=V, l=w], []), [header(false)], S),
    ( sub_atom(S, _, _, _, '\n') -> T = broken ; T = whole ).
t(T) :- written(element(a, [], [f(x)]), [], T).
t(Q) :- T = '<>&"\'\u00e9\u8a9e', ( xml_quote_attribute(T, Q) ; xml_quote_cdata(T, Q) ; xml_quote_cdata(T, Q, iso_latin_1) ).
t(N) :- member(N, ['a:b-1', '1a', 'a b', '\u00e9']), ( xml_name(N) ; xml_name(N, utf8) ).
t(N-L) :- member(I, ['http://a/b#c1', 'http://a/1c', 'http://a/']), iri_xml_namespace(I, N, L).
t(N) :- member(S, ["12", "-.5", "1.", "1E3", "-INF", "0x1"]), xsd_number_string(N, S).
t(S) :- member(N, [12, 1.5, 100.0, -1.0e-7]), xsd_number_string(N, S).
