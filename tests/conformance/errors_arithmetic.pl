% The errors of arithmetic. SWI-Prolog raises the same.
:- include('iso/error_driver').

_ is 1 / 0 raises evaluation_error(zero_divisor).
_ is 1 // 0 raises evaluation_error(zero_divisor).
_ is 1 mod 0 raises evaluation_error(zero_divisor).
_ is 1 rem 0 raises evaluation_error(zero_divisor).
_ is 1.5 mod 2 raises type_error(integer, 1.5).
_ is 1 << 1.0 raises type_error(integer, 1.0).
_ is \ 1.0 raises type_error(integer, 1.0).
_ is 1 + _ raises instantiation_error.
_ is foo(1, 2) raises type_error(evaluable, foo/2).
_ is sqrt(-1) raises evaluation_error(undefined).
_ is log(0) raises evaluation_error(float_overflow).
_ is exp(1000) raises evaluation_error(float_overflow).
_ is 1.0e308 * 10 raises evaluation_error(float_overflow).
_ is acos(2) raises evaluation_error(undefined).
1 < 1 / 0 raises evaluation_error(zero_divisor).
_ is 1 rdiv 0 raises evaluation_error(zero_divisor).
_ is msb(0) raises domain_error(not_less_than_one, 0).
_ is random(0) raises domain_error(not_less_than_one, 0).
_ is "ab" + 1 raises type_error([], "ab").
_ < 2 raises instantiation_error.
foo < 2 raises type_error(evaluable, foo/0).
1 < _ raises instantiation_error.
1 < foo raises type_error(evaluable, foo/0).
_ > 2 raises instantiation_error.
foo > 2 raises type_error(evaluable, foo/0).
1 > _ raises instantiation_error.
1 > foo raises type_error(evaluable, foo/0).
_ =< 2 raises instantiation_error.
foo =< 2 raises type_error(evaluable, foo/0).
1 =< _ raises instantiation_error.
1 =< foo raises type_error(evaluable, foo/0).
_ >= 2 raises instantiation_error.
foo >= 2 raises type_error(evaluable, foo/0).
1 >= _ raises instantiation_error.
1 >= foo raises type_error(evaluable, foo/0).
_ =:= 2 raises instantiation_error.
foo =:= 2 raises type_error(evaluable, foo/0).
1 =:= _ raises instantiation_error.
1 =:= foo raises type_error(evaluable, foo/0).
_ =\= 2 raises instantiation_error.
foo =\= 2 raises type_error(evaluable, foo/0).
1 =\= _ raises instantiation_error.
1 =\= foo raises type_error(evaluable, foo/0).
abs(_, _) raises instantiation_error.
abs(foo, _) raises type_error(evaluable, foo/0).
between(_, 2, _) raises instantiation_error.
between(foo, 2, _) raises type_error(integer, foo).
between(1, _, _) raises instantiation_error.
between(1, foo, _) raises type_error(integer, foo).
between(1, 2, foo) raises type_error(integer, foo).
bounded_number(_, _, _) raises instantiation_error.
current_arithmetic_function(-1) raises type_error(callable, -1).
divmod(1, 0, _, _) raises evaluation_error(zero_divisor).
divmod(_, 2, _, _) raises instantiation_error.
divmod(foo, 2, _, _) raises type_error(integer, foo).
divmod(7, _, _, _) raises instantiation_error.
divmod(7, foo, _, _) raises type_error(integer, foo).
float_class(_, _) raises instantiation_error.
float_class(foo, _) raises type_error(float, foo).
float_parts(_, _, _, _) raises instantiation_error.
float_parts(foo, _, _, _) raises type_error(float, foo).
is(_, _) raises instantiation_error.
is(_, foo) raises type_error(evaluable, foo/0).
nth_integer_root_and_remainder(2, -4, _, _) raises evaluation_error(undefined).
nth_integer_root_and_remainder(_, 5, _, _) raises instantiation_error.
nth_integer_root_and_remainder(foo, 5, _, _) raises type_error(integer, foo).
nth_integer_root_and_remainder(-1, 5, _, _) raises domain_error(not_less_than_one, -1).
nth_integer_root_and_remainder(2, _, _, _) raises instantiation_error.
nth_integer_root_and_remainder(2, foo, _, _) raises type_error(integer, foo).
nth_integer_root_and_remainder(2, -1, _, _) raises evaluation_error(undefined).
plus(_, 2, _) raises instantiation_error.
plus(foo, 2, _) raises type_error(integer, foo).
plus(1, _, _) raises instantiation_error.
plus(1, foo, _) raises type_error(integer, foo).
plus(1, 2, foo) raises type_error(integer, foo).
plus(_, _, 3) raises instantiation_error.
plus(foo, _, 3) raises type_error(integer, foo).
plus(1, foo, 3) raises type_error(integer, foo).
plus(1, _, foo) raises type_error(integer, foo).
set_random(other(1)) raises domain_error(random_option, other(1)).
set_random(_) raises instantiation_error.
set_random(foo) raises type_error(random_option, foo).
set_random(f(x)) raises domain_error(random_option, f(x)).
succ(_, _) raises instantiation_error.
succ(foo, _) raises type_error(integer, foo).
succ(-1, _) raises domain_error(not_less_than_zero, -1).
succ(1, foo) raises type_error(integer, foo).
succ(1, -1) raises domain_error(not_less_than_zero, -1).
succ(foo, 1) raises type_error(integer, foo).
succ(-1, 1) raises domain_error(not_less_than_zero, -1).
succ(_, foo) raises type_error(integer, foo).
succ(_, -1) raises domain_error(not_less_than_zero, -1).
