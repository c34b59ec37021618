% The errors of streams. SWI-Prolog raises the same.
:- include('iso/error_driver').

append('no/such') raises existence_error(source_sink, 'no/such').
append(_) raises instantiation_error.
at_end_of_stream(out) raises permission_error(input, stream, out).
at_end_of_stream(_) raises instantiation_error.
at_end_of_stream(foo) raises existence_error(stream, foo).
at_end_of_stream(-1) raises domain_error(stream_or_alias, -1).
byte_count(_, _) raises instantiation_error.
byte_count(foo, _) raises existence_error(stream, foo).
byte_count(-1, _) raises domain_error(stream_or_alias, -1).
character_count(_, _) raises instantiation_error.
character_count(foo, _) raises existence_error(stream, foo).
character_count(-1, _) raises domain_error(stream_or_alias, -1).
close(in, [force(maybe)]) raises type_error(bool, maybe).
close(in), close(in) raises existence_error(stream, in).
close(_) raises instantiation_error.
close(foo) raises existence_error(stream, foo).
close(-1) raises domain_error(stream_or_alias, -1).
close(_, []) raises instantiation_error.
close(foo, []) raises existence_error(stream, foo).
close(-1, []) raises domain_error(stream_or_alias, -1).
close(in, _) raises instantiation_error.
close(in, foo) raises type_error(list, foo).
copy_stream_data(out, in) raises permission_error(input, stream, out).
copy_stream_data(_, out) raises instantiation_error.
copy_stream_data(foo, out) raises existence_error(stream, foo).
copy_stream_data(-1, out) raises domain_error(stream_or_alias, -1).
copy_stream_data(in, _) raises instantiation_error.
copy_stream_data(in, foo) raises existence_error(stream, foo).
copy_stream_data(in, -1) raises domain_error(stream_or_alias, -1).
copy_stream_data(_, out, 1) raises instantiation_error.
copy_stream_data(foo, out, 1) raises existence_error(stream, foo).
copy_stream_data(-1, out, 1) raises domain_error(stream_or_alias, -1).
copy_stream_data(in, _, 1) raises instantiation_error.
copy_stream_data(in, foo, 1) raises existence_error(stream, foo).
copy_stream_data(in, -1, 1) raises domain_error(stream_or_alias, -1).
copy_stream_data(in, out, _) raises instantiation_error.
copy_stream_data(in, out, foo) raises type_error(integer, foo).
current_input(foo) raises existence_error(stream, foo).
current_input(-1) raises domain_error(stream_or_alias, -1).
current_output(foo) raises existence_error(stream, foo).
current_output(-1) raises domain_error(stream_or_alias, -1).
flush_output(in) raises permission_error(output, stream, in).
flush_output(_) raises instantiation_error.
flush_output(foo) raises existence_error(stream, foo).
flush_output(-1) raises domain_error(stream_or_alias, -1).
get(_, _) raises instantiation_error.
get(foo, _) raises existence_error(stream, foo).
get(-1, _) raises domain_error(stream_or_alias, -1).
get0(foo) raises type_error(character, foo).
get0(_, _) raises instantiation_error.
get0(foo, _) raises existence_error(stream, foo).
get0(-1, _) raises domain_error(stream_or_alias, -1).
get0(in, foo) raises type_error(character, foo).
get_byte(in, _) raises permission_error(input, text_stream, in).
get_byte(_) raises permission_error(input, text_stream, _).
get_byte(_, _) raises instantiation_error.
get_byte(foo, _) raises existence_error(stream, foo).
get_byte(-1, _) raises domain_error(stream_or_alias, -1).
get_char(out, _) raises permission_error(input, stream, out).
repeat, get_char(C), C == end_of_file, get_char(_) raises permission_error(input, past_end_of_stream, _).
get_char(foo) raises type_error(character, foo).
get_char(_, _) raises instantiation_error.
get_char(foo, _) raises existence_error(stream, foo).
get_char(-1, _) raises domain_error(stream_or_alias, -1).
get_char(in, foo) raises type_error(character, foo).
get_code(foo) raises type_error(character, foo).
get_code(_, _) raises instantiation_error.
get_code(foo, _) raises existence_error(stream, foo).
get_code(-1, _) raises domain_error(stream_or_alias, -1).
get_code(in, foo) raises type_error(character, foo).
line_count(_, _) raises instantiation_error.
line_count(foo, _) raises existence_error(stream, foo).
line_count(-1, _) raises domain_error(stream_or_alias, -1).
line_position(_, _) raises instantiation_error.
line_position(foo, _) raises existence_error(stream, foo).
line_position(-1, _) raises domain_error(stream_or_alias, -1).
nl(in) raises permission_error(output, stream, in).
nl(_) raises instantiation_error.
nl(foo) raises existence_error(stream, foo).
nl(-1) raises domain_error(stream_or_alias, -1).
open(nofile, read, _) raises existence_error(source_sink, nofile).
open('in.txt', read, _, [alias(in)]) raises permission_error(open, source_sink, alias(in)).
open('in.txt', read, _, [type(other)]) raises domain_error(stream_option, type(other)).
open('.', write, _) raises existence_error(source_sink, '.').
open('in.txt', read, _, [encoding(other)]) raises domain_error(encoding, other).
open(_, read, _) raises instantiation_error.
open(foo, read, _) raises existence_error(source_sink, foo).
open(-1, read, _) raises type_error(text, -1).
open('in.txt', _, _) raises instantiation_error.
open('in.txt', foo, _) raises domain_error(io_mode, foo).
open('in.txt', -1, _) raises type_error(atom, -1).
open('in.txt', read, foo) raises uninstantiation_error(foo).
open(_, read, _, []) raises instantiation_error.
open(foo, read, _, []) raises existence_error(source_sink, foo).
open(-1, read, _, []) raises type_error(text, -1).
open('in.txt', _, _, []) raises instantiation_error.
open('in.txt', foo, _, []) raises domain_error(io_mode, foo).
open('in.txt', -1, _, []) raises type_error(atom, -1).
open('in.txt', read, foo, []) raises uninstantiation_error(foo).
open('in.txt', read, _, _) raises instantiation_error.
open('in.txt', read, _, foo) raises type_error(list, foo).
open_null_stream(foo) raises uninstantiation_error(foo).
open_string(_, _) raises instantiation_error.
open_string(-1, _) raises type_error(text, -1).
open_string(a, foo) raises uninstantiation_error(foo).
peek_byte(in, _) raises permission_error(input, text_stream, in).
peek_byte(_) raises permission_error(input, text_stream, _).
peek_byte(_, _) raises instantiation_error.
peek_byte(foo, _) raises existence_error(stream, foo).
peek_byte(-1, _) raises domain_error(stream_or_alias, -1).
peek_char(foo) raises type_error(character, foo).
peek_char(_, _) raises instantiation_error.
peek_char(foo, _) raises existence_error(stream, foo).
peek_char(-1, _) raises domain_error(stream_or_alias, -1).
peek_char(in, foo) raises type_error(character, foo).
peek_code(out, _) raises permission_error(input, stream, out).
peek_code(foo) raises type_error(character, foo).
peek_code(_, _) raises instantiation_error.
peek_code(foo, _) raises existence_error(stream, foo).
peek_code(-1, _) raises domain_error(stream_or_alias, -1).
peek_code(in, foo) raises type_error(character, foo).
peek_string(_, 1, _) raises instantiation_error.
peek_string(foo, 1, _) raises existence_error(stream, foo).
peek_string(-1, 1, _) raises domain_error(stream_or_alias, -1).
peek_string(in, _, _) raises instantiation_error.
peek_string(in, foo, _) raises type_error(integer, foo).
peek_string(in, -1, _) raises domain_error(not_less_than_zero, -1).
prompt(_, _) raises instantiation_error.
prompt(_, -1) raises type_error(atom, -1).
prompt1(_) raises instantiation_error.
prompt1(f(x)) raises type_error(text, f(x)).
put(_) raises instantiation_error.
put(foo) raises type_error(character, foo).
put(_, 97) raises instantiation_error.
put(foo, 97) raises existence_error(stream, foo).
put(-1, 97) raises domain_error(stream_or_alias, -1).
put(out, _) raises instantiation_error.
put(out, foo) raises type_error(character, foo).
put_byte(out, 97) raises permission_error(output, text_stream, out).
put_byte(bytes_out, 256) raises type_error(byte, 256).
set_output(bytes_out), put_byte(256) raises type_error(byte, 256).
put_byte(_) raises instantiation_error.
put_byte(foo) raises type_error(byte, foo).
put_byte(_, 97) raises instantiation_error.
put_byte(foo, 97) raises existence_error(stream, foo).
put_byte(-1, 97) raises domain_error(stream_or_alias, -1).
put_byte(bytes_out, _) raises instantiation_error.
put_byte(bytes_out, foo) raises type_error(byte, foo).
put_char(in, a) raises permission_error(output, stream, in).
put_char(_) raises instantiation_error.
put_char(foo) raises type_error(character, foo).
put_char(_, a) raises instantiation_error.
put_char(foo, a) raises existence_error(stream, foo).
put_char(-1, a) raises domain_error(stream_or_alias, -1).
put_char(out, _) raises instantiation_error.
put_char(out, foo) raises type_error(character, foo).
put_code(in, 97) raises permission_error(output, stream, in).
put_code(_) raises instantiation_error.
put_code(foo) raises type_error(character, foo).
put_code(_, 97) raises instantiation_error.
put_code(foo, 97) raises existence_error(stream, foo).
put_code(-1, 97) raises domain_error(stream_or_alias, -1).
put_code(out, _) raises instantiation_error.
put_code(out, foo) raises type_error(character, foo).
read_line_to_codes(_, _) raises instantiation_error.
read_line_to_codes(foo, _) raises existence_error(stream, foo).
read_line_to_codes(-1, _) raises domain_error(stream_or_alias, -1).
read_line_to_codes(_, _, _) raises instantiation_error.
read_line_to_codes(foo, _, _) raises existence_error(stream, foo).
read_line_to_codes(-1, _, _) raises domain_error(stream_or_alias, -1).
read_line_to_string(out, _) raises permission_error(input, stream, out).
read_line_to_string(_, _) raises instantiation_error.
read_line_to_string(foo, _) raises existence_error(stream, foo).
read_line_to_string(-1, _) raises domain_error(stream_or_alias, -1).
read_stream_to_codes(_, _) raises instantiation_error.
read_stream_to_codes(foo, _) raises existence_error(stream, foo).
read_stream_to_codes(-1, _) raises domain_error(stream_or_alias, -1).
read_stream_to_codes(_, _, _) raises instantiation_error.
read_stream_to_codes(foo, _, _) raises existence_error(stream, foo).
read_stream_to_codes(-1, _, _) raises domain_error(stream_or_alias, -1).
read_string(out, 1, _) raises permission_error(input, stream, out).
read_string(_, 1, _) raises instantiation_error.
read_string(foo, 1, _) raises existence_error(stream, foo).
read_string(-1, 1, _) raises domain_error(stream_or_alias, -1).
read_string(in, foo, _) raises type_error(integer, foo).
read_string(in, -1, _) raises domain_error(not_less_than_zero, -1).
read_string(_, a, b, _, _) raises instantiation_error.
read_string(foo, a, b, _, _) raises existence_error(stream, foo).
read_string(-1, a, b, _, _) raises domain_error(stream_or_alias, -1).
read_string(in, _, b, _, _) raises instantiation_error.
read_string(in, -1, b, _, _) raises type_error(text, -1).
read_string(in, a, _, _, _) raises instantiation_error.
read_string(in, a, -1, _, _) raises type_error(text, -1).
see(nofile) raises existence_error(source_sink, nofile).
see(_) raises instantiation_error.
see(foo) raises existence_error(source_sink, foo).
seek(in, 0, other, _) raises domain_error(seek_method, other).
seek(_, 0, bof, _) raises instantiation_error.
seek(foo, 0, bof, _) raises existence_error(stream, foo).
seek(-1, 0, bof, _) raises domain_error(stream_or_alias, -1).
seek(in, _, bof, _) raises instantiation_error.
seek(in, -1, bof, _) raises domain_error(position, -1).
seek(in, 0, _, _) raises instantiation_error.
seek(in, 0, foo, _) raises domain_error(seek_method, foo).
seek(in, 0, -1, _) raises type_error(atom, -1).
set_input(out) raises permission_error(input, stream, out).
set_input(_) raises instantiation_error.
set_input(foo) raises existence_error(stream, foo).
set_input(-1) raises domain_error(stream_or_alias, -1).
set_output(in) raises permission_error(output, stream, in).
set_output(_) raises instantiation_error.
set_output(foo) raises existence_error(stream, foo).
set_output(-1) raises domain_error(stream_or_alias, -1).
set_stream(in, eof_action(other)) raises domain_error(eof_action, other).
set_stream(_, eof_action(error)) raises instantiation_error.
set_stream(foo, eof_action(error)) raises existence_error(stream, foo).
set_stream(-1, eof_action(error)) raises domain_error(stream_or_alias, -1).
set_stream(in, _) raises instantiation_error.
set_stream(in, foo) raises type_error(stream_attribute, foo).
set_stream(in, f(x)) raises domain_error(stream_attribute, f(x)).
set_stream_position(_, none) raises instantiation_error.
set_stream_position(foo, none) raises existence_error(stream, foo).
set_stream_position(-1, none) raises domain_error(stream_or_alias, -1).
set_stream_position(in, _) raises instantiation_error.
set_stream_position(in, foo) raises domain_error(stream_position, foo).
skip(_) raises instantiation_error.
skip(foo) raises type_error(character, foo).
skip(_, 97) raises instantiation_error.
skip(foo, 97) raises existence_error(stream, foo).
skip(-1, 97) raises domain_error(stream_or_alias, -1).
skip(in, _) raises instantiation_error.
skip(in, foo) raises type_error(character, foo).
stream_position_data(line_count, _, _) raises instantiation_error.
stream_position_data(line_count, foo, _) raises type_error(compound, foo).
stream_property(foo, mode(_)) raises existence_error(stream, foo).
stream_property(-1, mode(_)) raises domain_error(stream_or_alias, -1).
tab(_) raises instantiation_error.
tab(foo) raises type_error(evaluable, (foo)/0).
tab(1.5) raises type_error(integer_expression, 1.5).
tab(_, 1) raises instantiation_error.
tab(foo, 1) raises existence_error(stream, foo).
tab(-1, 1) raises domain_error(stream_or_alias, -1).
tab(out, _) raises instantiation_error.
tab(out, foo) raises type_error(evaluable, (foo)/0).
tab(out, 1.5) raises type_error(integer_expression, 1.5).
tell(_) raises instantiation_error.
