% Checks the predicates on numbers.
t(1 =:= 1.0, yes). t(1 < 1.5, yes). t(2**70 > 1.0e20, yes). t(2**70 =< -1, yes).
t(1r2 >= 0.5, yes). t(nan =\= nan, yes). t(nan =< nan, yes). t(10**30 < inf, yes). t(1 < a, yes).
t(_ > 1, yes). t(1.0 is 1, yes).
t(succ(3, X), X). t(succ(X, 3), X). t(succ(_, 0), yes). t(succ(1152921504606846975, X), X).
t(succ(X, 100000000000000000000), X). t(succ(_, _), yes). t(succ(a, _), yes). t(succ(-1, _), yes).
t(succ(_, -1), yes). t(succ(1, a), yes).
t(plus(1, 2, X), X). t(plus(1, X, 5), X). t(plus(X, 2, -5), X). t(plus(1, 2, 4), yes).
t(plus(_, _, 1), yes). t(plus(1.0, 2, _), yes). t(plus(1, 2, a), yes).
t(between(1, 3, X), X). t(between(3, 1, _), yes). t(between(1, 3, 3), yes).
t(between(1, infinite, 0), yes). t((once((between(1, inf, X), X > 2))), X).
t(between(1152921504606846975, 1152921504606846977, X), X).
t(between(_, 1, _), yes). t(between(1, a, _), yes). t(between(1, 2, 1.0), yes).
t(between(inf, inf, _), yes). t((call_cleanup(between(1, 2, X), Last = true)), X-Last).
t(divmod(-7, 2, Q, R), Q-R). t(divmod(1, 0, _, _), yes). t(divmod(1+1, 2, _, _), yes).
t(nth_integer_root_and_remainder(3, -30, X, R), X-R).
t(nth_integer_root_and_remainder(2, 1000000000000000000000001, X, R), X-R).
t(nth_integer_root_and_remainder(2, -4, _, _), yes).
t(nth_integer_root_and_remainder(0, 4, _, _), yes).
t(rational(1), yes). t(rational(1r2), yes). t(rational(0.5), yes). t(rational(-2r4, N, D), N-D).
t(rational(a, _, _), yes). t(integer(1r2), yes). t(number(1r2), yes). t(atom_number('1r2', X), X).
t(msort([1, 1r2, 0.5, 0], L), L).
t(abs(-1, X), X). t(float_class(5.0e-324, C), C). t(float_class(1, _), yes).
t(float_parts(12.0, M, B, E), [M,B,E]). t(float_parts(-0.1, M, B, E), [M,B,E]).
t(bounded_number(L, H, 1.0), L-H). t(current_arithmetic_function(sin(_)), yes).
t(current_arithmetic_function(sin), yes).
t(repeats(7), yes). t(set_random(foo), yes). t(set_random(foo(1)), yes).
t(set_random(seed(a)), yes).
t(with_flag(prefer_rationals, true, 2/4 + 3** -1, X), X).
t(with_flag(float_overflow, infinity, 1.0e308*10, X), X).
t(with_flag(float_zero_div, infinity, -1/0.0, X), X).
t((with_flag(float_undefined, nan, sqrt(-1), X)), X). t(with_flag(iso, true, 4/2, X), X).
t(exhausts(10**(10**10)), yes). t(exhausts(1<<(2**70)), yes).

with_flag(Flag, Setting, Expression, Value) :-
    current_prolog_flag(Flag, Old),
    setup_call_cleanup(set_prolog_flag(Flag, Setting), Value is Expression, set_prolog_flag(Flag, Old)).

repeats(Seed) :- set_random(seed(Seed)), X is random(1000000), set_random(seed(Seed)), X is random(1000000).

exhausts(Expression) :- catch((_ is Expression, fail), error(resource_error(_), _), true).

% Each line shows a goal, then all its answers or the error.
main :-
    t(Goal, Result),
    catch(findall(Result, Goal, Results), error(Formal, _), Results = error(Formal)),
    numbervars(Goal, 0, _), numbervars(Results, 0, _),
    writeq(Goal), write(': '), writeq(Results), nl,
    fail.
main.
