% Checks reading CSV as it is saved in practice, and reading lines as words.
:- use_module(library(csv)).
:- use_module(library(readln)).
:- include(parts/answers).

reading(Text, Goal) :- open_string(Text, In), set_input(In), call(Goal), close(In).

t(R) :- member(Bytes, ['\xEF\\xBB\\xBF\a,\xC3\\xA9\\r\n1,"x\r\n""y"""\r\n', 'a,b\r1,2\r', 'a,b"c\n,', '']),
    save('sample.csv', Bytes), csv_read_file('sample.csv', R).
t(R) :- save('sample.csv', '# x\n#y\n\na;b\n#c;d\n'), csv_read_file('sample.csv', R, [skip_header(#), separator(0';)]).
t(R) :- phrase(csv(R, [skip_header(#)]), `# x\n\na,b\n`).
t(R) :- save('sample.csv', 'a,b\nc\n'), ( csv_read_file('sample.csv', R, [match_arity(false)]) ; csv_read_file('sample.csv', R) ).
t(L-R) :- save('sample.csv', 'a,b\n"c\nd",e\nf,g\n'), csv_read_file_row('sample.csv', R, [line(L)]).
t(A-B-C) :- open_string("a,1\n\"c\n\nd\",e", In), csv_options(O, [convert(false)]),
    csv_read_row(In, A, O), csv_read_row(In, B, O), csv_read_row(In, C, O).
t(R) :- Rows = [row('a,"b"', 'c\nd', 1.5)], csv_write_file('sample.csv', Rows), csv_read_file('sample.csv', R).
t(W-L) :- member(T, ["a1 1a 1.5 1.5.6 -3 x_y _z 3.x don't 1e5 \u00e9\n", "\n", "", "  a\tb  \r\n", "12ab 1.e"]), reading(T, readln(W, L)).
t(A-L-B) :- reading("Ab. cd\nef\n", (readln(A, L, `.`, _, lowercase), readln(B))).
t(W) :- reading("a1 -b c-2 _\n", readln(W, _, _, `-`, uppercase)).
