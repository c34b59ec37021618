% Checks records, CSV, hash tables, dates, indentation and the predicates of older systems.
:- use_module(library(record)).
:- use_module(library(operators)).
:- use_module(library(csv)).
:- use_module(library(hashtable)).
:- use_module(library(ansi_term)).

:- record point(x:integer=0, y:integer=0, label), box(width=1).
:- record line(from:point).

rows(Text, Options, Rows) :- string_codes(Text, Codes), phrase(csv(Rows, Options), Codes).
printed(Goal, Text) :- with_output_to(string(Text), Goal).
square(Table, N) :- Square is N * N, ht_put(Table, k(N), Square).

t(P) :- default_point(P) ; default_box(P).
t(P-Rest) :- make_point([y(2), z(1)], P, Rest).
t(P) :- make_point([z(1)], P).
t(P) :- make_point([x(a)], P).
t(L) :- member(P, [point(1, 2, a), dot]), catch(make_line([from(P)], L), error(type_error(L, _), _), true).
t(F-V) :- point_data(F, point(1, 2, a), V).
t(Q) :- point_y(point(1, 2, a), Y), set_x_of_point(Y, point(1, 2, a), Q).
t(P) :- make_point([label(a)], P), ( set_x_of_point(5, P), nb_set_y_of_point(6, P), fail ; true ).
t(P) :- set_point_fields([x(3), label(q)], point(1, 2, a), P).
t(P) :- member(P, [point(1, 2, _), point(a, 2, a), point(_, 2, a), _]), is_point(P).

t(R) :- rows("a,b,1\n\"x,\"\"y\"\"\",2.5, z \n", [], R).
t(R) :- rows("a; 1 \r\nb;2", [separator(0';), functor(r), convert(false), strip(true)], R).
t(R) :- rows("a,b\nc\n", [], R).
t(R) :- rows("a,b\nc\n\n\"d\ne\",", [match_arity(false)], R).
t(R) :- rows("\"A\",B", [ignore_quotes(true), case(down)], R).
t(R) :- rows("\"open", [], R).
t(A) :- phrase(csv([row(a, 'b c', 1, "s,t", 'q"r', ''), row('a\nb')]), Codes), atom_codes(A, Codes).
t(R) :- csv_write_file('t.csv', [row('a\nb', 1), row(c, 2)]), csv_read_file('t.csv', R, [functor(p)]).
t(N-R) :- csv_read_file_row('t.csv', R, [line(N)]).
t(S-R) :- csv_write_file('t.tsv', [row(a, 1)]), read_file_to_string('t.tsv', S, []), csv_read_file('t.tsv', R).
t(S) :- make_directory_path('d/e'), copy_file('t.tsv', 'd/e'), directory_member(d, S, [recursive(true), extensions([tsv])]).

t(N-V) :- ht_new(T), numlist(1, 100, Ns), maplist(square(T), Ns), ht_size(T, N), ht_get(T, k(77), V).
t(Ps) :- ht_pairs(T, [b-1, a-2]), ( ht_put(T, c, 3), fail ; ht_del(T, b, 1) ), ht_pairs(T, Ps).
t(O-P-Ks) :- ht_new(T), ht_put(T, a, 1, none, O), ht_update(T, a, P, 2), \+ ht_put_new(T, a, 3), ht_keys(T, Ks).
t(K-V) :- ht_pairs(T, [a-1]), ht_is_hashtable(T), ht_gen(T, K, V).

t(W-Y) :- day_of_the_week(date(2024, 3, 3), W), day_of_the_year(date(2024, 3, 3), Y).
t(V) :- member(K, [month, time_zone, date]), date_time_value(K, date(2024, 2, 29, 1, 2, 3.0, 0, -, -), V).
t(F-S) :-
    member(Text, ['2020-01-02', "2020-01-02T03:04", '2020-01-02T03:04:05.5+01:30', '20200102T030405Z',
                  'Fri, 08 Dec 2006 15:29:44 GMT', '2020-13-45', soon]),
    parse_time(Text, F, S).

t(S) :- member(T-O, ["  a\n\n   b\n"-[], "\ta\n    b"-[], "\ta\n      b"-[tab(4)]]), dedent_lines(T, S, O).
t(S) :- indent_lines("> ", "a\n\n b\n", S) ; indent_lines(\==("a"), "> ", "a\nb", S).
t(Bs-Cs) :- phrase(utf8_codes([233, 8364]), Bs), phrase(utf8_codes(Cs), Bs).
t(S) :- printed(ansi_format([bold, fg(red)], "~w", [plain]), S).
t(S) :- printed(print_term(f([aaaa, bbbb, 'C'], g(x)), [right_margin(14), output(current_output)]), S).
t(S) :- printed(portray_clause(current_output, f(X, _, X), [variable_names(['Name' = X])]), S).
t(Ws) :- open_string("Hi, it's 12 or 3.5 a_b.\n", In), set_input(In), readln(Ws), close(In).

t(L-C) :- comma_list(((a, b), c), L), semicolon_list(C, L).
t(C-D) :- mkconj((a, b), c, C), mkdisj(fail, a, D).
t(H-I-G) :- pi_head(m:f//1, H), pi_head(I, g(a)), most_general_goal(m:f(a), G).
t(G) :- once(extend_goal(m:f(a), [b], G)).
t(Ys) :- concurrent_maplist([X, Y]>>member(Y, [X, z]), [1, 2], Ys).
t(X-Y) :- concurrent(2, [X = 1, member(Y, [2, 3])], []), concurrent_forall(member(Z, [1]), Z > 0), with_mutex(m, true).

t(During-After) :-
    push_operators([op(200, xfy, +), op(200, xfy, beside)], Undo), findall(P-T, current_op(P, T, +), Found), msort(Found, During),
    pop_operators(Undo), findall(P, ( current_op(P, yfx, +) ; current_op(P, _, beside) ), After).
t(Ps) :- push_operators([op(200, xfx, one)]), push_op(300, xfx, two), pop_operators, findall(P, current_op(P, _, one), Ps).
t(R-P) :- relative_file_name('/a/b/c.pl', '/a/d/e.pl', R), relative_file_name(P, '/a/d/e.pl', R).
t(Left) :-
    copy_directory(d, copied), exists_file('copied/e/t.tsv'), make_directory('copied/f'),
    delete_directory_contents(copied), findall(F, directory_member(copied, F, []), Left),
    delete_directory_and_contents(copied), \+ exists_directory(copied).
t(Types) :- include([Type]>>( current_type(Type, 1, Test), Test ), [atom, integer, any, unheard_of], Types).

t(A-S-P) :- concat(a, b, A), sformat(S, "~q", ['A']), substring("hello", 2, 3, P).
t(L-M-U) :- sublist(atom, [a, 1], L), merge([1, 2], [2, 3], M), merge_set([1, 2], [2, 3], U).
t(S) :- printed(( display('A b'+[1]), write_ln(x) ), S).
t(R-P-F) :- sqrt(4, R), pow(2, 3, P), floor(1.5, F).
t(B) :- on_exception(B, raise_exception(ball), true).
t(Cs-T) :- format_to_chars("~w(x)", [f], Cs), read_from_chars(Cs, T).

main :-
    forall(clause(t(X), Body),
           (   catch(findall(X, Body, Xs), error(Formal, _), Xs = Formal),
               numbervars(Xs, 0, _),
               writeq(Xs), nl
           )).
