% Checks what the iso dialect reads, refuses and writes.
:- dynamic(t/2).
:- op(9, fy, fy).
:- op(9, yf, yf).
:- op(9, yfx, yfx).
:- op(9, xfy, xfy).

show(Texts) :-
    member(Text, Texts),
    atom_concat(Text, ' .', Clause),
    catch(read_term_from_atom(Clause, Term, []), error(syntax_error(_), _), Term = no),
    write_canonical(Term), write(' '),
    fail.

t(numbers, _) :- show(['- 1', '''-''1', '-(1)', '+1', '0''''''', '0''''', '1e10', '1.0e2', '1_000', '16''ff', '0xff', '1.0Inf']).
t(escapes, _) :- show(['''\\x41\\''', '''\\x41''', '''\\101\\''', '''\\u0041''', '''a\nb''', '''a\\\n b''']).
t(text, _) :- show(['"ab"', '""', '[a|b]', '{a}', 'f(.,a)', 'f()']).
t(comments, _) :- show(['/* /* */ a', '/* /* */ */ a']).
t(arguments, _) :- show(['f(a:-b)', 'f((a:-b))', 'f(:-, -)', '[a:-b]', '[-|-]', 'f(a|b)']).
t(operators_as_atoms, _) :- show(['- = a', '(-) = a', 'a = -', '- -', '- (-)', '{-}', '* = *']).
t(quoted_operators, _) :- show(['a ''='' b', '''-'' a']).
t(grouping, _) :- show(['fy 1 yf', 'fy 1 yfx 2', '1 xfy 2 yfx 3', '1 yfx 2 xfy 3']).
t(written_signs, [-(1), -(-1), -(1^2), -(a), -(-(a)), 1 - -1, (-1)^2, -(-), -{a}]).
t(written_grouping, [yf(fy(1)), fy(yf(1)), yfx(xfy(1,2),3), f(x) is [b]]).
t(written_atoms, ['it''s', 'a\\b', '\n', '', [], '.', '$VAR'(1), '$VAR'('A')]).
t(write_option, _) :- write_term(a, [colour(red)]).
t(write_option_value, _) :- write_term(a, [quoted(yes)]).
t(write_option_unbound, _) :- write_term(a, [_]).
t(read_option, _) :- read_term(user_input, _, [colour]).
t(infix_and_postfix, _) :- op(200, xf, +).
t(curly_operator, _) :- op(200, xfy, {}).
t(current_op_priority, _) :- current_op(a, _, _).
t(flags, V) :- member(F, [double_quotes, char_conversion, debug, unknown]), current_prolog_flag(F, V).
t(no_such_flag, _) :- set_prolog_flag(date, today).
t(flag_value, _) :- set_prolog_flag(debug, trace).
t(flag_read_only, _) :- set_prolog_flag(max_arity, 40).
t(conversion_error, _) :- char_conversion(ab, c).

% Each line shows the label, any side effects, then all answers or the error.
main :-
    forall(clause(t(Label, _), _), run(Label)).

run(Label) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    \+ \+ ( numbervars(Rs, 0, _), writeq(Rs) ),
    nl.
