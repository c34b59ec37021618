% The errors of the ISO predicates for input and output. GNU Prolog raises the same.
:- include(error_driver).

char_conversion(_, a) raises instantiation_error.
char_conversion(a, _) raises instantiation_error.
current_char_conversion(foo, _) raises type_error(character, foo).
current_char_conversion(a, foo) raises type_error(character, foo).
current_op(1201, _, _) raises domain_error(operator_priority, 1201).
current_op(foo, _, _) raises domain_error(operator_priority, foo).
current_op(_, foo, _) raises domain_error(operator_specifier, foo).
current_op(_, _, -1) raises type_error(atom, -1).
op(1201, xfx, a) raises domain_error(operator_priority, 1201).
op(200, yfy, a) raises domain_error(operator_specifier, yfy).
op(200, xfx, ',') raises permission_error(modify, operator, ',').
op(200, xfx, '|') raises permission_error(create, operator, '|').
op(200, xfx, [oper, 1]) raises type_error(atom, 1).
op(200, xf, +) raises permission_error(create, operator, +).
op(200, xfx, {}) raises permission_error(create, operator, {}).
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
read(out, _) raises permission_error(input, stream, out).
read(bytes_in, _) raises permission_error(input, binary_stream, bytes_in).
set_input(bytes_in), read(_) raises permission_error(input, binary_stream, _).
read(_), read(_), read(_) raises syntax_error(_).
read(_, _) raises instantiation_error.
read(foo, _) raises existence_error(stream, foo).
read(-1, _) raises domain_error(stream_or_alias, -1).
read_term(_, [other(a)]) raises domain_error(read_option, other(a)).
read_term(out, _, []) raises permission_error(input, stream, out).
read_term(_, _) raises instantiation_error.
read_term(_, foo) raises type_error(list, foo).
read_term(_, [a|_]) raises instantiation_error.
read_term(_, [f(x)]) raises domain_error(read_option, f(x)).
read_term(_, _, []) raises instantiation_error.
read_term(foo, _, []) raises existence_error(stream, foo).
read_term(-1, _, []) raises domain_error(stream_or_alias, -1).
read_term(in, _, _) raises instantiation_error.
read_term(in, _, foo) raises type_error(list, foo).
read_term(in, _, [a|_]) raises instantiation_error.
read_term(in, _, [f(x)]) raises domain_error(read_option, f(x)).
write(in, a) raises permission_error(output, stream, in).
set_output(bytes_out), write(a) raises permission_error(output, binary_stream, _).
write(_, a) raises instantiation_error.
write(foo, a) raises existence_error(stream, foo).
write(-1, a) raises domain_error(stream_or_alias, -1).
write_canonical(in, a) raises permission_error(output, stream, in).
set_output(bytes_out), write_canonical(a) raises permission_error(output, binary_stream, _).
write_canonical(_, a) raises instantiation_error.
write_canonical(foo, a) raises existence_error(stream, foo).
write_canonical(-1, a) raises domain_error(stream_or_alias, -1).
write_term(a, [quoted(maybe)]) raises domain_error(write_option, quoted(maybe)).
write_term(a, [quoted(_)]) raises instantiation_error.
write_term(a, [other(a)]) raises domain_error(write_option, other(a)).
write_term(in, a, []) raises permission_error(output, stream, in).
write_term(a, _) raises instantiation_error.
write_term(a, foo) raises type_error(list, foo).
write_term(a, [a|_]) raises instantiation_error.
write_term(a, [f(x)]) raises domain_error(write_option, f(x)).
write_term(_, a, []) raises instantiation_error.
write_term(foo, a, []) raises existence_error(stream, foo).
write_term(-1, a, []) raises domain_error(stream_or_alias, -1).
write_term(out, a, _) raises instantiation_error.
write_term(out, a, foo) raises type_error(list, foo).
write_term(out, a, [a|_]) raises instantiation_error.
write_term(out, a, [f(x)]) raises domain_error(write_option, f(x)).
writeq(bytes_out, a) raises permission_error(output, binary_stream, bytes_out).
set_output(bytes_out), writeq(a) raises permission_error(output, binary_stream, _).
writeq(_, a) raises instantiation_error.
writeq(foo, a) raises existence_error(stream, foo).
writeq(-1, a) raises domain_error(stream_or_alias, -1).

at_end_of_stream(out) raises permission_error(input, stream, out).
at_end_of_stream(_) raises instantiation_error.
at_end_of_stream(foo) raises existence_error(stream, foo).
at_end_of_stream(-1) raises domain_error(stream_or_alias, -1).
close(in, [force(maybe)]) raises domain_error(close_option, force(maybe)).
close(in), close(in) raises existence_error(stream, in).
close(_) raises instantiation_error.
close(foo) raises existence_error(stream, foo).
close(-1) raises domain_error(stream_or_alias, -1).
close(_, []) raises instantiation_error.
close(foo, []) raises existence_error(stream, foo).
close(-1, []) raises domain_error(stream_or_alias, -1).
close(in, _) raises instantiation_error.
close(in, foo) raises type_error(list, foo).
close(in, [a|_]) raises instantiation_error.
close(in, [f(x)]) raises domain_error(close_option, f(x)).
current_input(foo) raises domain_error(stream, foo).
current_output(foo) raises domain_error(stream, foo).
flush_output(in) raises permission_error(output, stream, in).
flush_output(_) raises instantiation_error.
flush_output(foo) raises existence_error(stream, foo).
flush_output(-1) raises domain_error(stream_or_alias, -1).
get_byte(in, _) raises permission_error(input, text_stream, in).
set_input(bytes_in), get_byte(a) raises type_error(in_byte, a).
get_byte(_) raises permission_error(input, text_stream, _).
get_byte(_, _) raises instantiation_error.
get_byte(foo, _) raises existence_error(stream, foo).
get_byte(-1, _) raises domain_error(stream_or_alias, -1).
get_byte(bytes_in, foo) raises type_error(in_byte, foo).
get_char(out, _) raises permission_error(input, stream, out).
get_char(bytes_in, _) raises permission_error(input, binary_stream, bytes_in).
repeat, get_char(C), C == end_of_file, get_char(_) raises permission_error(input, past_end_of_stream, _).
get_char(foo) raises type_error(in_character, foo).
get_char(_, _) raises instantiation_error.
get_char(foo, _) raises existence_error(stream, foo).
get_char(-1, _) raises domain_error(stream_or_alias, -1).
get_char(in, foo) raises type_error(in_character, foo).
get_code(bytes_in, _) raises permission_error(input, binary_stream, bytes_in).
get_code(foo) raises type_error(integer, foo).
get_code(_, _) raises instantiation_error.
get_code(foo, _) raises existence_error(stream, foo).
get_code(-1, _) raises domain_error(stream_or_alias, -1).
get_code(in, foo) raises type_error(integer, foo).
nl(in) raises permission_error(output, stream, in).
nl(bytes_out) raises permission_error(output, binary_stream, bytes_out).
set_output(bytes_out), nl raises permission_error(output, binary_stream, _).
nl(_) raises instantiation_error.
nl(foo) raises existence_error(stream, foo).
nl(-1) raises domain_error(stream_or_alias, -1).
open(nofile, read, _) raises existence_error(source_sink, nofile).
open('in.txt', read, _, [alias(in)]) raises permission_error(open, source_sink, alias(in)).
open('in.txt', read, _, [type(other)]) raises domain_error(stream_option, type(other)).
open('in.txt', read, _, [other(a)]) raises domain_error(stream_option, other(a)).
open('.', write, _) raises permission_error(open, source_sink, '.').
open(_, read, _) raises instantiation_error.
open(foo, read, _) raises existence_error(source_sink, foo).
open(-1, read, _) raises domain_error(source_sink, -1).
open('in.txt', _, _) raises instantiation_error.
open('in.txt', foo, _) raises domain_error(io_mode, foo).
open('in.txt', -1, _) raises type_error(atom, -1).
open('in.txt', read, foo) raises uninstantiation_error(foo).
open(_, read, _, []) raises instantiation_error.
open(foo, read, _, []) raises existence_error(source_sink, foo).
open(-1, read, _, []) raises domain_error(source_sink, -1).
open('in.txt', _, _, []) raises instantiation_error.
open('in.txt', foo, _, []) raises domain_error(io_mode, foo).
open('in.txt', -1, _, []) raises type_error(atom, -1).
open('in.txt', read, foo, []) raises uninstantiation_error(foo).
open('in.txt', read, _, _) raises instantiation_error.
open('in.txt', read, _, foo) raises type_error(list, foo).
open('in.txt', read, _, [a|_]) raises instantiation_error.
open('in.txt', read, _, [f(x)]) raises domain_error(stream_option, f(x)).
peek_byte(in, _) raises permission_error(input, text_stream, in).
set_input(bytes_in), peek_byte(a) raises type_error(in_byte, a).
peek_byte(_) raises permission_error(input, text_stream, _).
peek_byte(_, _) raises instantiation_error.
peek_byte(foo, _) raises existence_error(stream, foo).
peek_byte(-1, _) raises domain_error(stream_or_alias, -1).
peek_byte(bytes_in, foo) raises type_error(in_byte, foo).
peek_char(bytes_in, _) raises permission_error(input, binary_stream, bytes_in).
peek_char(foo) raises type_error(in_character, foo).
peek_char(_, _) raises instantiation_error.
peek_char(foo, _) raises existence_error(stream, foo).
peek_char(-1, _) raises domain_error(stream_or_alias, -1).
peek_char(in, foo) raises type_error(in_character, foo).
peek_code(out, _) raises permission_error(input, stream, out).
peek_code(foo) raises type_error(integer, foo).
peek_code(_, _) raises instantiation_error.
peek_code(foo, _) raises existence_error(stream, foo).
peek_code(-1, _) raises domain_error(stream_or_alias, -1).
peek_code(in, foo) raises type_error(integer, foo).
put_byte(out, 97) raises permission_error(output, text_stream, out).
put_byte(bytes_out, 256) raises type_error(byte, 256).
set_output(bytes_out), put_byte(256) raises type_error(byte, 256).
put_byte(_, 97) raises instantiation_error.
put_byte(foo, 97) raises existence_error(stream, foo).
put_byte(-1, 97) raises domain_error(stream_or_alias, -1).
put_byte(bytes_out, _) raises instantiation_error.
put_byte(bytes_out, foo) raises type_error(byte, foo).
put_char(in, a) raises permission_error(output, stream, in).
put_char(bytes_out, a) raises permission_error(output, binary_stream, bytes_out).
put_char(_) raises instantiation_error.
put_char(foo) raises type_error(character, foo).
put_char(_, a) raises instantiation_error.
put_char(foo, a) raises existence_error(stream, foo).
put_char(-1, a) raises domain_error(stream_or_alias, -1).
put_char(out, _) raises instantiation_error.
put_char(out, foo) raises type_error(character, foo).
put_code(in, 97) raises permission_error(output, stream, in).
put_code(_) raises instantiation_error.
put_code(foo) raises type_error(integer, foo).
put_code(-1) raises representation_error(character_code).
put_code(_, 97) raises instantiation_error.
put_code(foo, 97) raises existence_error(stream, foo).
put_code(-1, 97) raises domain_error(stream_or_alias, -1).
put_code(out, _) raises instantiation_error.
put_code(out, foo) raises type_error(integer, foo).
put_code(out, -1) raises representation_error(character_code).
set_input(out) raises permission_error(input, stream, out).
set_input(_) raises instantiation_error.
set_input(foo) raises existence_error(stream, foo).
set_input(-1) raises domain_error(stream_or_alias, -1).
set_output(in) raises permission_error(output, stream, in).
set_output(_) raises instantiation_error.
set_output(foo) raises existence_error(stream, foo).
set_output(-1) raises domain_error(stream_or_alias, -1).
set_stream_position(_, none) raises instantiation_error.
set_stream_position(foo, none) raises existence_error(stream, foo).
set_stream_position(-1, none) raises domain_error(stream_or_alias, -1).
set_stream_position(in, _) raises instantiation_error.
set_stream_position(in, foo) raises domain_error(stream_position, foo).
stream_property(_, other(a)) raises domain_error(stream_property, other(a)).
stream_property(foo, mode(_)) raises domain_error(stream, foo).
stream_property(_, foo) raises domain_error(stream_property, foo).
