% Errors that follow ISO where GNU Prolog raises none or another, or lacks the predicate.
:- include(error_driver).

_ is sqrt(-1) raises evaluation_error(undefined).
_ is log(0) raises evaluation_error(undefined).
_ is acos(2) raises evaluation_error(undefined).
_ is exp(1000) raises evaluation_error(float_overflow).
_ is 1.0e308 * 10 raises evaluation_error(float_overflow).
_ is 2 ^ (-1) raises type_error(float, 2).
_ is [f(x)] raises type_error(evaluable, '.'/2).
char_conversion(foo, a) raises representation_error(character).
current_op(_, 1.5, _) raises type_error(atom, 1.5).
current_predicate(1/a) raises type_error(predicate_indicator, 1/a).
current_predicate(a/b) raises type_error(predicate_indicator, a/b).
keysort([a|_], _) raises instantiation_error.
put_byte(foo) raises type_error(byte, foo).
set_output(bytes_out), print(a) raises permission_error(output, binary_stream, _).
set_output(bytes_out), writeln(a) raises permission_error(output, binary_stream, _).
