% Checks op/3, current_op/3, the flags and character conversion in the swi dialect.
:- dynamic t/2.

t(define, P-T) :- op(200, xfy, [one, two]), current_op(P, T, two).
t(redefine, P-T) :- op(300, yfx, two), current_op(P, T, two).
t(remove, P) :- op(0, xfy, one), current_op(P, _, one).
t(by_priority, Ns) :- setof(N, current_op(500, yfx, N), Ns).
t(remove_while_enumerating, N) :-
    op(123, fy, [u, v, w]), forall(current_op(123, fy, O), op(0, fy, O)), current_op(123, fy, N).
t(op_unbound, _) :- op(200, xfy, [a|_]).
t(op_priority_type, _) :- op(a, xfy, a).
t(op_priority_range, _) :- op(-1, xfy, a).
t(op_specifier, _) :- op(200, yfy, a).
t(op_name, _) :- op(200, xfy, [1]).
t(op_bar, _) :- op(200, xfy, '|').
t(current_op_priority, _) :- current_op(1201, _, _).
t(current_op_specifier, _) :- current_op(_, a, _).
t(current_op_name, _) :- current_op(_, _, 1).
t(defaults, V) :- member(F, [bounded, double_quotes, back_quotes, unknown, occurs_check, dialect]), current_prolog_flag(F, V).
t(enumerates, V) :- current_prolog_flag(F, V), F == bounded.
t(no_such_flag, V) :- current_prolog_flag(no_such_flag, V).
t(steers_reader, T) :- set_prolog_flag(double_quotes, chars), term_to_atom(T, '"ab"'), set_prolog_flag(double_quotes, string).
t(create, V) :- create_prolog_flag(mine, f(x), []), current_prolog_flag(mine, V).
t(keep, V) :- create_prolog_flag(mine, other, [keep(true)]), current_prolog_flag(mine, V).
t(typed, _) :- create_prolog_flag(count, 1, []), set_prolog_flag(count, many).
t(own_read_only, _) :- create_prolog_flag(fixed, 1, [access(read_only)]), set_prolog_flag(fixed, 2).
t(read_only, _) :- set_prolog_flag(bounded, true).
t(bad_value, _) :- set_prolog_flag(double_quotes, x).
t(bad_boolean, _) :- set_prolog_flag(gc, x).
t(unbound_value, _) :- set_prolog_flag(gc, _).
t(flag_type, _) :- current_prolog_flag(1, _).
t(stack_limit, V) :- set_prolog_flag(stack_limit, 64 000 000), current_prolog_flag(stack_limit, V).
t(conversion, C) :- char_conversion(&, ','), current_char_conversion(&, C), char_conversion(&, &).
t(conversion_type, _) :- char_conversion(ab, c).

% Each line shows the label, any side effects, then all answers or the error.
main :-
    forall(clause(t(Label, _), _), run(Label)).

run(Label) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    \+ \+ ( numbervars(Rs, 0, _), writeq(Rs) ),
    nl.
