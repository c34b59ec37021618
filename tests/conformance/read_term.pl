% Checks the tokens and the grammar of the swi dialect, and the predicates that read.
:- dynamic t/2.
:- op(200, xf, !).
:- op(200, xfy, !).

parse(Texts, Result) :-
    member(Text, Texts),
    catch(term_string(Term, Text), error(syntax_error(_), _), Term = no),
    with_output_to(atom(Result), write_canonical(Term)).

from(Text, Stream, Goal) :- open_string(Text, Stream), Goal, close(Stream).

t(integers, R) :- parse(["1_000", "1 000 000", "1_\n 0", "0xff_ff", "0o17", "0b101", "36'zz", "0x", "37'a", "0XF"], R).
t(big_integers, R) :- parse(["9223372036854775808", "-9223372036854775808", "0x10000000000000000"], R).
t(characters, R) :- parse(["0'a", "0'''", "0' ", "0'\\n", "0'\\s", "0'\\x41\\", "0'é", "0'ab", "0'\\z"], R).
t(floats, R) :- parse(["1e10", "1.5E-3", "1.0Inf", "-1.0Inf", "1.5NaN", "1.0e", "1.0e400", "1.0e-400"], R).
t(signs, R) :- parse(["-1", "- 1", "-(1)", "+1", "a -1", "a- -1", "-2**3", "- 2**3", "'-'1"], R).
t(escapes, R) :- parse(["'\\e\\s\\0\\'", "'\\101x'", "'\\u00e9'", "'a\\c  b'", "'\\u00'", "'\\x110000\\'", "'\\q'"], R).
t(quotes, R) :- parse(["'a''b'", "\"a\"\"b\"", "`a``b`", "'a\nb'", "'abc"], R).
t(comments, R) :- parse(["a/* b */", "/* /* a */ b */ c", "a % b", "/* a", "a+/*b*/c"], R).
t(unicode, R) :- parse(["élan", "Élan", "f(×)", "a×b"], R).
t(arguments, R) :- parse(["f(a:-b, c)", "f(a|b)", "f()", "f(,)", "f(a,)", "f (a)", "X(a)", "{}(a)", "f(;, :-)"], R).
t(lists, R) :- parse(["[a:-b|c]", "[-|-]", "f([ ])", "[a|b,c]", "[a,]", "[|]", "[a|b|c]"], R).
t(operators_as_atoms, R) :- parse(["- = a", "- - -", "= = =", "a = dynamic", "dynamic mod/2", "- mod a", "= ="], R).
t(prefix_operators, R) :- parse(["\\+ (a,b)", "\\+(a,b)", "- =(a,b)", "dynamic a:-b", "\\+a = b"], R).
t(infix_and_postfix, R) :- parse(["a!", "a!b", "f(a!, b)"], R).
t(clashes, R) :- parse(["a = b = c", "a = \\+ b", ":- :- a", "2**3**4", "a** -b"], R).
t(quoted_operators, R) :- parse(["a '=' b", "a ',' b", "'-' a"], R).
t(nothing, T) :- term_to_atom(T, ' % only a comment').
t(variable_options, [T, Vs, Ns, Ss]) :-
    from("f(X, _Y, Z, Z). ", S, read_term(S, T, [variables(Vs), variable_names(Ns), singletons(Ss)])).
t(double_quotes, T) :- member(Q, [codes, chars, atom, string]), term_string(T, "\"ab\"", [double_quotes(Q)]).
t(stops_at_full_stop, [T, C]) :- from("f('a. b', 0'., /* . */ \". \").\nx", S, (read(S, T), get_char(S, C))).
t(goes_on_after_error, T) :- from("a b. c.", S, (catch(read(S, _), error(syntax_error(_), _), true), read(S, T))).
t(quiet_errors, T) :- from("a b. c.", S, (\+ read_term(S, _, [syntax_errors(quiet)]), read(S, T))).
t(end_of_file, [A, B]) :- from("a.", S, (read(S, A), read(S, B))).
t(missing_full_stop, T) :- from("a", S, read(S, T)).
t(position, Line) :- from("\n\n  a.", S, read_term(S, _, [term_position(P)])), stream_position_data(line_count, P, Line).
t(comments_option, Cs) :- from("% a\n% b\n/* c */ d.", S, read_term(S, _, [comments(Ps)])), pairs_values(Ps, Cs).
t(atom_to_term, T-Bs) :- atom_to_term('p(X, Y, X)', T, Bs).
t(atom_to_term_unbound, _) :- atom_to_term(_, _, _).
t(read_term_from_atom, T) :- read_term_from_atom('a+B', T, []).
t(term_to_atom, A) :- term_to_atom(f('A', "s", [1+2], '$VAR'(1)), A).
t(term_string, S) :- term_string(f(X, 'a b'), S, [variable_names(['X'=X])]).
t(output_stream, _) :- read(user_output, _).
t(options_not_a_list, _) :- term_string(_, "a", foo).

% Each line shows the label, any side effects, then all answers or the error.
main :-
    forall(clause(t(Label, _), _), run(Label)).

run(Label) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    \+ \+ ( numbervars(Rs, 0, _), writeq(Rs) ),
    nl.
