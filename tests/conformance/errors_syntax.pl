% The errors of reading and writing terms. SWI-Prolog raises the same.
:- include('iso/error_driver').

atom_to_term('a b', _, _) raises syntax_error(_).
atom_to_term(_, _, _) raises instantiation_error.
atom_to_term(f(x), _, _) raises type_error(text, f(x)).
atom_to_term(a, _, foo) raises type_error(list, foo).
char_conversion(_, a) raises instantiation_error.
char_conversion(foo, a) raises type_error(character, foo).
char_conversion(a, _) raises instantiation_error.
char_conversion(a, foo) raises type_error(character, foo).
current_char_conversion(foo, _) raises type_error(character, foo).
current_char_conversion(a, foo) raises type_error(character, foo).
current_op(1201, _, _) raises domain_error(operator_priority, 1201).
current_op(foo, _, _) raises type_error(integer, foo).
current_op(-1, _, _) raises domain_error(operator_priority, -1).
current_op(_, foo, _) raises domain_error(operator_specifier, foo).
current_op(_, -1, _) raises type_error(atom, -1).
current_op(_, _, -1) raises type_error(atom, -1).
format('~w') raises format('not enough arguments').
format('~w', [a, b]) raises format('too many arguments').
format('~z', [a]) raises existence_error(format_character, z).
format('~d', [a]) raises type_error(evaluable, a/0).
format(in, '', []) raises permission_error(output, stream, in).
format(_) raises instantiation_error.
format(-1) raises type_error(text, -1).
format(_, [a]) raises instantiation_error.
format(foo, [a]) raises format('too many arguments').
format(-1, [a]) raises type_error(text, -1).
format(_, [1]) raises instantiation_error.
format(-1, [1]) raises type_error(text, -1).
format('~d', _) raises instantiation_error.
format('~d', foo) raises type_error(evaluable, (foo)/0).
format('~d', 1.5) raises format_argument_type(d, 1.5).
format('~d', [a|_]) raises type_error([], [a|_]).
format(_, '~w', [a]) raises instantiation_error.
format(foo, '~w', [a]) raises existence_error(stream, foo).
format(f(x), '~w', [a]) raises type_error(output, f(x)).
format(out, _, [a]) raises instantiation_error.
format(out, foo, [a]) raises format('too many arguments').
format(out, -1, [a]) raises type_error(text, -1).
op(1201, xfx, a) raises domain_error(operator_priority, 1201).
op(200, yfy, a) raises domain_error(operator_specifier, yfy).
op(200, xfx, ',') raises permission_error(modify, operator, ',').
op(200, xfx, '|') raises permission_error(create, operator, '|').
op(200, xfx, [oper, 1]) raises type_error(atom, 1).
op(_, xfx, oper) raises instantiation_error.
op(foo, xfx, oper) raises type_error(integer, foo).
op(-1, xfx, oper) raises domain_error(operator_priority, -1).
op(200, _, oper) raises instantiation_error.
op(200, foo, oper) raises domain_error(operator_specifier, foo).
op(200, -1, oper) raises type_error(atom, -1).
op(200, xfx, _) raises instantiation_error.
op(200, xfx, -1) raises type_error(list, -1).
op(200, xfx, [a|_]) raises instantiation_error.
op(200, xfx, [f(x)]) raises type_error(atom, f(x)).
print(_, a) raises instantiation_error.
print(foo, a) raises existence_error(stream, foo).
print(-1, a) raises domain_error(stream_or_alias, -1).
read(out, _) raises permission_error(input, stream, out).
read(_), read(_), read(_) raises syntax_error(_).
read(_, _) raises instantiation_error.
read(foo, _) raises existence_error(stream, foo).
read(-1, _) raises domain_error(stream_or_alias, -1).
read_clause(_, _, []) raises instantiation_error.
read_clause(foo, _, []) raises existence_error(stream, foo).
read_clause(-1, _, []) raises domain_error(stream_or_alias, -1).
read_clause(in, _, _) raises instantiation_error.
read_clause(in, _, foo) raises type_error(list, foo).
read_term(out, _, []) raises permission_error(input, stream, out).
read_term(_, [double_quotes(other)]) raises domain_error(double_quotes, other).
read_term(_, [module(1)]) raises type_error(atom, 1).
read_term(_, _) raises instantiation_error.
read_term(_, foo) raises type_error(list, foo).
read_term(_, _, []) raises instantiation_error.
read_term(foo, _, []) raises existence_error(stream, foo).
read_term(-1, _, []) raises domain_error(stream_or_alias, -1).
read_term(in, _, _) raises instantiation_error.
read_term(in, _, foo) raises type_error(list, foo).
read_term_from_atom('a b', _, []) raises syntax_error(_).
read_term_from_atom(_, _, []) raises instantiation_error.
read_term_from_atom(f(x), _, []) raises type_error(text, f(x)).
read_term_from_atom(a, _, _) raises instantiation_error.
read_term_from_atom(a, _, foo) raises type_error(list, foo).
term_string(_, "f(") raises syntax_error(_).
term_string(_, f(x)) raises type_error(text, f(x)).
term_string(_, [a|_]) raises instantiation_error.
term_string(_, f(x), []) raises type_error(text, f(x)).
term_string(_, [a|_], []) raises instantiation_error.
term_string(_, a, _) raises instantiation_error.
term_string(_, a, foo) raises type_error(list, foo).
term_string(a, f(x), []) raises type_error(text, f(x)).
term_string(a, [a|_], []) raises instantiation_error.
term_string(a, _, _) raises instantiation_error.
term_string(a, _, foo) raises type_error(list, foo).
term_to_atom(_, 'a b') raises syntax_error(_).
term_to_atom(_, f(x)) raises type_error(text, f(x)).
term_to_atom(_, [a|_]) raises instantiation_error.
with_output_to(other(_), true) raises type_error(output, other(_)).
with_output_to(_, true) raises instantiation_error.
with_output_to(foo, true) raises existence_error(stream, foo).
with_output_to(f(x), true) raises type_error(output, f(x)).
with_output_to(atom(_), _) raises instantiation_error.
with_output_to(atom(_), -1) raises type_error(callable, -1).
write(in, a) raises permission_error(output, stream, in).
write(_, a) raises instantiation_error.
write(foo, a) raises existence_error(stream, foo).
write(-1, a) raises domain_error(stream_or_alias, -1).
write_canonical(in, a) raises permission_error(output, stream, in).
write_canonical(_, a) raises instantiation_error.
write_canonical(foo, a) raises existence_error(stream, foo).
write_canonical(-1, a) raises domain_error(stream_or_alias, -1).
write_length(a, _, _) raises instantiation_error.
write_length(a, _, foo) raises type_error(list, foo).
write_term(a, [quoted(maybe)]) raises type_error(bool, maybe).
write_term(a, [quoted(_)]) raises instantiation_error.
write_term(in, a, []) raises permission_error(output, stream, in).
write_term(a, [priority(1201)]) raises domain_error(operator_priority, 1201).
write_term(a, [max_depth(a)]) raises type_error(integer, a).
write_term(a, [module(1)]) raises type_error(atom, 1).
write_term(a, _) raises instantiation_error.
write_term(a, foo) raises type_error(list, foo).
write_term(_, a, []) raises instantiation_error.
write_term(foo, a, []) raises existence_error(stream, foo).
write_term(-1, a, []) raises domain_error(stream_or_alias, -1).
write_term(out, a, _) raises instantiation_error.
write_term(out, a, foo) raises type_error(list, foo).
writeln(_, a) raises instantiation_error.
writeln(foo, a) raises existence_error(stream, foo).
writeln(-1, a) raises domain_error(stream_or_alias, -1).
writeq(_, a) raises instantiation_error.
writeq(foo, a) raises existence_error(stream, foo).
writeq(-1, a) raises domain_error(stream_or_alias, -1).
