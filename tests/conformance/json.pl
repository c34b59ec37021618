% Checks reading JSON, the places of its errors, and the layout in which it is written.
:- use_module(library(http/json)).
:- include(parts/answers).

pairs(Dict, Tag-Pairs) :- dict_pairs(Dict, Tag, Pairs).
written(Term, Options, Text) :- with_output_to(string(Text), json_write(current_output, Term, Options)).
place(Text, Cause-Line-Column) :-
    catch(atom_json_term(Text, _, []), error(syntax_error(Cause), stream(_, Line, Column, _)), true).
from_file(Bytes, Term) :-
    save('sample.json', Bytes),
    setup_call_cleanup(open('sample.json', read, In), json_read(In, Term), close(In)).

t(T) :- atom_json_term('[1e5, 1E+2, -0, -0.0, 0.1, 123456789012345678901234567890, -9223372036854775808]', T, []).
t(T) :- atom_json_term('{"1":"a", "b":[null,true,false], "":{}, "b":[]}', T, [null(n), true(y)]).
t(T) :- member(Text, ['[]', '[1,2,]', '{"a":1,}', ' \t\r\n"x"']), atom_json_term(Text, T, []).
t(P) :- member(O, [[tag(type)], [default_tag(json)], [value_string_as(atom)]]),
    atom_json_dict('{"type":"p","a":"b"}', D, O), pairs(D, P).
t(T) :- atom_json_dict('', T, [end_of_file(eof)]).
t(T) :- atom_json_dict('{"a":1,"a":2}', T, []).
t(P) :- member(Text, ['', '[1 2]', '{"a":1 2}', '{"a" 1}', '{a:1}', '[1,\n nul]', '"abc', '"\\x"', '[-]', '[1e999]', '[1,2']),
    place(Text, P).
t(T) :- member(Bytes, ['\xEF\\xBB\\xBF\["\xC3\\xA9\",\r\n1]', '\xFF\\xFE\[\0\"\0\\xE9\\0\"\0\]\0\']), from_file(Bytes, T).
t(S) :- member(T, [[], json([]), json([a=1, b-[1, 2], c(json([x=[[]]]))]), [true, @(true), 1.0e22, 1r4, #(f('A'))]]),
    written(T, [], S).
t(S) :- written(["</a/\u0001\u00e9\b\f\t\"\\"], [], S).
t(W-S) :- member(W, [0, 6, 8, 11, 18, 19]), written([[1, 2], json([a=[]])], [width(W)], S).
t(S) :- member(O, [[], [step(4), tab(100)], [indent(3)]]),
    written(json([a=[1, json([k=[json([z=[[1, 2, 3]]])]])], c=json([x=1])]), [width(12)|O], S).
t(S) :- with_output_to(string(S), (write(abc), json_write(current_output, [1]))).
t(S) :- written([f('A b'), nil], [serialize_unknown(true), null(nil)], S).
t(S) :- dict_pairs(D, t, [a-[null, "null"]]), member(O, [[], [tag(type)], [as(string)], [as(codes)]]),
    atom_json_dict(S, D, O).
t(E) :- member(T, [f(x), [_], json([f]), json(a), [a|b]]), raised(written(T, [], _), E).
t(E) :- member(T, [json([a=[1, x, @(null)]]), f(x), [_]]), raised(is_json_term(T), E).
