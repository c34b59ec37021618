% Checks what the libraries do where SWI-Prolog 9.0.4 does otherwise: errors with their places,
% limits, files that a kill has cut short, and forms that it does not read.
:- use_module(library(http/json)).
:- use_module(library(persistency)).
:- include(parts/answers).

:- persistent item(key:atom).

placed(Goal, Formal-Line) :-
    catch(Goal, error(Formal, Place), true),
    arg(2, Place, Line).
repeated(Count, Piece, Text) :-
    findall(Piece, between(1, Count, _), Pieces),
    atomic_list_concat(Pieces, Text).
nested(Count, Open, Close, Text) :-
    repeated(Count, Open, Left), repeated(Count, Close, Right), atom_concat(Left, Right, Text).
xml(Text, Content) :- load_xml(string(Text), Content, []).
xml_text(Content, Text) :- with_output_to(string(Text), xml_write(Content, [header(false)])).
items(Keys) :- findall(Key, item(Key), Keys).

t(E) :- member(N, [10000, 10001]), nested(N, '[', ']', T), raised(( atom_json_term(T, J, []), atom_json_term(_, J, [width(0)]) ), E).
t(E) :- ( J = [J] ; J = json([a=J]) ; J is inf ), raised(atom_json_term(_, J, []), F), functor(F, E, _).
t(C) :- atom_json_dict('\uFEFF/* c */ "\\ud83d\\ude00" // d', S, []), string_codes(S, C).
t(P) :- member(T, ['\n"\\ud83d"', '[\n\n/* x']), placed(atom_json_term(T, _, []), P).
t(T) :- atom_json_term('["a"]', J, [string(string)]), atom_json_term(T, json([1=J]), []).
t(T) :- open('ascii.json', write, Out, [encoding(ascii)]), json_write(Out, "\u00e9\U0001F600"), close(Out),
    read_file_to_string('ascii.json', T, []).
t(E) :- raised(xml("<a>\0\</a>", _), E).
t(E) :- member(N, [10000, 10001]), nested(N, '<a>', '</a>', T), raised(xml(T, _), E).
t(Line) :- member(T, ['<a>\n<b></a>', '<a>\n\n', '<a>\r\n<b k=1/></a>', '\n<a k="1" k="2"/>', '<a>\nx & y</a>', 'x<a/>', '<a>\n\n<1/></a>']),
    placed(xml(T, _), syntax_error(_)-Line).
t(E) :- member(T, ['<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', '<!DOCTYPE a [<!ENTITY e "&e;">]><a k="&e;"/>',
                   '<!DOCTYPE a [<!ENTITY e SYSTEM "in.txt">]><a>&e;</a>']),
    raised(xml(T, _), E).
t(E) :- repeated(100000, x, Long), repeated(200, '&e;', Uses),
    atomic_list_concat(['<!DOCTYPE a [<!ENTITY e "', Long, '">]><a>', Uses, '</a>'], T), raised(xml(T, _), E).
t(C) :- member(Bytes, ['\xEF\\xBB\\xBF\<a>\xC3\\xA9\</a>', '\xFF\\xFE\<\0\a\0\/\0\>\0\', '<?xml version="1.0" encoding="KOI8-R"?><a/>']),
    save('sample.xml', Bytes), load_xml_file('sample.xml', C).
t(E) :- member(C, [element('a b', [], []), element(a, ['k="" l'=1], []), pi('?><a/>'), element(a, [], ['\0\'])]), raised(xml_text(C, _), E).
t(P) :- member(T, ['a,b\n1,"x\ny\n', 'a,b\n1,2\n"x"y,2\n', 'a,b\n\n']), save('sample.csv', T), placed(csv_read_file('sample.csv', _), P).
t(L-R) :- re_split("x*", "axb", L), re_replace("x*"/g, "-", "abc", R).
t(H) :- hmac_sha(key, 'The quick brown fox jumps over the lazy dog', sha1, B), hash_atom(B, H).
t(H) :- member(A, [sha512_256, sha3_224]), crypto_data_hash(abc, H, [algorithm(A)]).
t(T-A) :-
    member(T, ['2020', '2020-03', '2021-W01', '2021-W01-1', '2016-W52-7', '2020064', '+12020-03-04', '2020-03-04T10.5Z',
               '2020-03-04T10:20.5+01', '2020-03-04T24:00:00Z']),
    parse_time(T, S), stamp_date_time(S, D, 'UTC'), format_time(atom(A), '%FT%T', D).
t(C-N) :- uri_authority_components('[::1]:80', C), uri_normalized('a%2fb', N).
t(Kind) :- new_memory_file(F), open_memory_file(F, read, In, [free_on_close(true)]), close(In),
    raised(size_memory_file(F, _), permission_error(_, Kind, _)).
t(Before-After) :- member(End, ['assert(item(b', 'assert(item(\'b', 'assert(item(b)).']),
    atom_concat('created(1).\nassert(item(a)).\n', End, Text), save('items.db', Text),
    db_attach('items.db', []), items(Before), assert_item(c), db_detach, db_attach('items.db', []), items(After), db_detach.
t(E-Line-K) :- member(Bad, ['assert(item(b).\n', 'assert(other(b)).\n']),
    atomic_list_concat(['created(1).\n', Bad, 'assert(item(a)).\n'], Text), save('items.db', Text),
    placed(db_attach('items.db', []), F-Line), functor(F, E, _), items(K).
t(K-L) :- delete_file('items.db'), db_attach('items.db', [sync(close)]), assert_item(a), assert_item(b), findall(X, retract_item(X), K),
    save('items.db', 'assert(item(z)).\n'), db_sync(reload), items(L).
t(Codes) :- atom_codes(Field, [0xFEFF, 0'a]), csv_write_file('mark.csv', [row(Field)]),
    csv_read_file('mark.csv', [row(Read)]), atom_codes(Read, Codes).
