% The errors of the predicates on text. SWI-Prolog raises the same.
:- include('iso/error_driver').

atom_chars(_, [a, _]) raises instantiation_error.
atom_chars(_, [ab, c]) raises type_error(character_code, ab).
atom_chars(_, _) raises instantiation_error.
atom_chars(f(x), _) raises type_error(atom, f(x)).
atom_chars(a, foo) raises type_error(list, foo).
atom_chars(f(x), [a]) raises type_error(atom, f(x)).
atom_chars(_, foo) raises type_error(list, foo).
atom_chars(_, [a|_]) raises instantiation_error.
atom_chars(_, [f(x)]) raises type_error(character_code, f(x)).
atom_codes(_, [-1]) raises type_error(character_code, -1).
atom_codes(_, _) raises instantiation_error.
atom_codes(f(x), _) raises type_error(atom, f(x)).
atom_codes(a, foo) raises type_error(list, foo).
atom_codes(f(x), [97]) raises type_error(atom, f(x)).
atom_codes(_, foo) raises type_error(list, foo).
atom_codes(_, [a|_]) raises instantiation_error.
atom_codes(_, [f(x)]) raises type_error(character_code, f(x)).
atom_concat(_, b, _) raises instantiation_error.
atom_concat(f(x), b, _) raises type_error(atomic, f(x)).
atom_concat(a, _, _) raises instantiation_error.
atom_concat(a, f(x), _) raises type_error(atomic, f(x)).
atom_concat(a, b, f(x)) raises type_error(atomic, f(x)).
atom_concat(f(x), _, ab) raises type_error(atomic, f(x)).
atom_concat(_, f(x), ab) raises type_error(atomic, f(x)).
atom_concat(_, _, _) raises instantiation_error.
atom_concat(_, _, f(x)) raises type_error(atomic, f(x)).
atom_length(_, _) raises instantiation_error.
atom_length(f(x), _) raises type_error(text, f(x)).
atom_length([f(x)], _) raises type_error(character_code, f(x)).
atom_length(a, foo) raises type_error(integer, foo).
atom_number(_, _) raises instantiation_error.
atom_number(-1, _) raises type_error(atom, -1).
atom_number(_, foo) raises type_error(number, foo).
atom_string(_, _) raises instantiation_error.
atom_string(f(x), _) raises type_error(atom, f(x)).
atom_string(_, f(x)) raises type_error(string, f(x)).
atomic_concat(_, b, _) raises instantiation_error.
atomic_concat(a, _, _) raises instantiation_error.
atomic_list_concat(_, '', abc) raises domain_error(non_empty_atom, '').
atomic_list_concat([a, _], _) raises instantiation_error.
atomic_list_concat(_, _) raises instantiation_error.
atomic_list_concat(foo, _) raises type_error(list, foo).
atomic_list_concat([a|_], _) raises instantiation_error.
atomic_list_concat([f(x)], _) raises type_error(text, f(x)).
atomic_list_concat(_, x, _) raises instantiation_error.
atomic_list_concat(foo, x, _) raises type_error(list, foo).
atomic_list_concat([a|_], x, _) raises instantiation_error.
atomic_list_concat([f(x)], x, _) raises type_error(text, f(x)).
atomic_list_concat([a, b], _, _) raises instantiation_error.
atomic_list_concat([a, b], f(x), _) raises type_error(text, f(x)).
atomic_list_concat(foo, x, axb) raises type_error(list, foo).
atomic_list_concat(_, _, axb) raises instantiation_error.
atomic_list_concat(_, f(x), axb) raises type_error(text, f(x)).
atomic_list_concat(_, x, f(x)) raises type_error(atomic, f(x)).
atomics_to_string(_, _) raises instantiation_error.
atomics_to_string(foo, _) raises type_error(list, foo).
atomics_to_string([a|_], _) raises instantiation_error.
atomics_to_string([f(x)], _) raises type_error(text, f(x)).
atomics_to_string(_, x, _) raises instantiation_error.
atomics_to_string(foo, x, _) raises type_error(list, foo).
atomics_to_string([a|_], x, _) raises instantiation_error.
atomics_to_string([f(x)], x, _) raises type_error(text, f(x)).
atomics_to_string([a], _, _) raises instantiation_error.
atomics_to_string([a], f(x), _) raises type_error(text, f(x)).
char_code(ab, _) raises type_error(character, ab).
char_code(_, _) raises instantiation_error.
char_code(foo, _) raises type_error(character, foo).
char_code(a, foo) raises type_error(integer, foo).
char_code(a, -1) raises type_error(character_code, -1).
char_code(foo, 97) raises type_error(character, foo).
char_code(_, foo) raises type_error(integer, foo).
char_code(_, -1) raises type_error(character_code, -1).
char_type(a, other) raises type_error(char_type, other).
char_type(foo, alpha) raises type_error(character, foo).
char_type(a, foo) raises type_error(char_type, foo).
code_type(foo, alpha) raises type_error(character, foo).
code_type(97, foo) raises type_error(char_type, foo).
concat_atom(_, _) raises instantiation_error.
concat_atom(foo, _) raises type_error(list, foo).
concat_atom([a|_], _) raises instantiation_error.
concat_atom([f(x)], _) raises type_error(text, f(x)).
concat_atom(_, x, _) raises instantiation_error.
concat_atom(foo, x, _) raises type_error(list, foo).
concat_atom([a|_], x, _) raises instantiation_error.
concat_atom([f(x)], x, _) raises type_error(text, f(x)).
concat_atom([a, b], _, _) raises instantiation_error.
concat_atom([a, b], f(x), _) raises type_error(text, f(x)).
downcase_atom(_, _) raises instantiation_error.
downcase_atom(f(x), _) raises type_error(atomic, f(x)).
get_string_code(4, abc, _) raises domain_error(range(1, 3), 4).
get_string_code(_, abc, _) raises instantiation_error.
get_string_code(foo, abc, _) raises type_error(integer, foo).
get_string_code(1, _, _) raises instantiation_error.
get_string_code(1, f(x), _) raises type_error(text, f(x)).
get_string_code(1, [f(x)], _) raises type_error(character_code, f(x)).
name(_, _) raises instantiation_error.
name(f(x), _) raises type_error(atomic, f(x)).
name(a, foo) raises type_error(list, foo).
name(f(x), [97]) raises type_error(atomic, f(x)).
name(_, foo) raises type_error(list, foo).
name(_, [a|_]) raises instantiation_error.
name(_, [f(x)]) raises type_error(character_code, f(x)).
normalize_space(_, a) raises instantiation_error.
normalize_space(foo, a) raises existence_error(stream, foo).
normalize_space(f(x), a) raises type_error(output, f(x)).
normalize_space(atom(_), _) raises instantiation_error.
normalize_space(atom(_), f(x)) raises type_error(atomic, f(x)).
number_chars(_, [a]) raises syntax_error(_).
number_chars(_, _) raises instantiation_error.
number_chars(foo, _) raises type_error(number, foo).
number_chars(1, foo) raises type_error(list, foo).
number_chars(foo, ['1']) raises type_error(number, foo).
number_chars(_, foo) raises type_error(list, foo).
number_chars(_, [a|_]) raises instantiation_error.
number_chars(_, [f(x)]) raises type_error(character_code, f(x)).
number_codes(_, _) raises instantiation_error.
number_codes(foo, _) raises type_error(number, foo).
number_codes(1, foo) raises type_error(list, foo).
number_codes(foo, [49]) raises type_error(number, foo).
number_codes(_, foo) raises type_error(list, foo).
number_codes(_, [a|_]) raises instantiation_error.
number_codes(_, [f(x)]) raises type_error(character_code, f(x)).
number_string(_, _) raises instantiation_error.
number_string(foo, _) raises type_error(number, foo).
number_string(1, foo) raises type_error(list, foo).
number_string(1, [f(x)]) raises type_error(character_code, f(x)).
number_string(_, foo) raises type_error(list, foo).
number_string(_, [a|_]) raises instantiation_error.
split_string(_, b, c, _) raises instantiation_error.
split_string(-1, b, c, _) raises type_error(text, -1).
split_string([f(x)], b, c, _) raises type_error(character_code, f(x)).
split_string(a, _, c, _) raises instantiation_error.
split_string(a, -1, c, _) raises type_error(text, -1).
split_string(a, b, _, _) raises instantiation_error.
split_string(a, b, -1, _) raises type_error(text, -1).
split_string(a, b, c, foo) raises type_error(list, foo).
string_bytes(a, _, other) raises domain_error(encoding, other).
string_bytes(_, _, utf8) raises instantiation_error.
string_bytes(f(x), _, utf8) raises type_error(text, f(x)).
string_bytes([f(x)], _, utf8) raises type_error(character_code, f(x)).
string_bytes(a, _, _) raises instantiation_error.
string_bytes(a, _, foo) raises domain_error(encoding, foo).
string_bytes(a, _, -1) raises type_error(atom, -1).
string_bytes(f(x), [97], utf8) raises type_error(text, f(x)).
string_bytes(_, foo, utf8) raises type_error(list, foo).
string_bytes(_, [a|_], utf8) raises instantiation_error.
string_bytes(_, [97], _) raises instantiation_error.
string_bytes(_, [97], foo) raises domain_error(encoding, foo).
string_bytes(_, [97], -1) raises type_error(atom, -1).
string_chars(_, _) raises instantiation_error.
string_chars(f(x), _) raises type_error(text, f(x)).
string_chars([f(x)], _) raises type_error(character_code, f(x)).
string_chars(f(x), [a]) raises type_error(text, f(x)).
string_chars(_, foo) raises type_error(list, foo).
string_chars(_, [a|_]) raises instantiation_error.
string_code(foo, abc, _) raises type_error(integer, foo).
string_code(-1, abc, _) raises domain_error(not_less_than_zero, -1).
string_code(1, _, _) raises instantiation_error.
string_code(1, -1, _) raises type_error(text, -1).
string_code(1, [f(x)], _) raises type_error(character_code, f(x)).
string_codes(_, _) raises instantiation_error.
string_codes(f(x), _) raises type_error(text, f(x)).
string_codes([f(x)], _) raises type_error(character_code, f(x)).
string_codes(f(x), [97]) raises type_error(text, f(x)).
string_codes(_, foo) raises type_error(list, foo).
string_codes(_, [a|_]) raises instantiation_error.
string_concat(_, b, _) raises instantiation_error.
string_concat(f(x), b, _) raises type_error(atomic, f(x)).
string_concat(a, _, _) raises instantiation_error.
string_concat(a, f(x), _) raises type_error(atomic, f(x)).
string_concat(a, b, f(x)) raises type_error(atomic, f(x)).
string_concat(f(x), _, ab) raises type_error(atomic, f(x)).
string_concat(_, f(x), ab) raises type_error(atomic, f(x)).
string_concat(_, _, _) raises instantiation_error.
string_concat(_, _, f(x)) raises type_error(atomic, f(x)).
string_length(_, _) raises instantiation_error.
string_length(f(x), _) raises type_error(text, f(x)).
string_length([f(x)], _) raises type_error(character_code, f(x)).
string_length(a, foo) raises type_error(integer, foo).
string_lower(_, _) raises instantiation_error.
string_lower(f(x), _) raises type_error(atomic, f(x)).
string_to_atom(_, _) raises instantiation_error.
string_to_atom(f(x), _) raises type_error(string, f(x)).
string_to_atom(_, f(x)) raises type_error(atom, f(x)).
string_upper(_, _) raises instantiation_error.
string_upper(f(x), _) raises type_error(atomic, f(x)).
sub_atom(_, _, _, _, _) raises instantiation_error.
sub_atom(f(x), _, _, _, _) raises type_error(atom, f(x)).
sub_atom(abc, foo, _, _, _) raises type_error(integer, foo).
sub_atom(abc, -1, _, _, _) raises domain_error(not_less_than_zero, -1).
sub_atom(abc, _, foo, _, _) raises type_error(integer, foo).
sub_atom(abc, _, -1, _, _) raises domain_error(not_less_than_zero, -1).
sub_atom(abc, _, _, foo, _) raises type_error(integer, foo).
sub_atom(abc, _, _, -1, _) raises domain_error(not_less_than_zero, -1).
sub_atom(abc, _, _, _, f(x)) raises type_error(atom, f(x)).
sub_atom_icasechk(_, _, b) raises instantiation_error.
sub_atom_icasechk(f(x), _, b) raises type_error(text, f(x)).
sub_atom_icasechk([f(x)], _, b) raises type_error(character_code, f(x)).
sub_atom_icasechk(abc, foo, b) raises type_error(integer, foo).
sub_atom_icasechk(abc, -1, b) raises domain_error(not_less_than_zero, -1).
sub_atom_icasechk(abc, _, _) raises instantiation_error.
sub_atom_icasechk(abc, _, f(x)) raises type_error(text, f(x)).
sub_string(_, _, _, _, _) raises instantiation_error.
sub_string(f(x), _, _, _, _) raises type_error(string, f(x)).
sub_string(abc, foo, _, _, _) raises type_error(integer, foo).
sub_string(abc, -1, _, _, _) raises domain_error(not_less_than_zero, -1).
sub_string(abc, _, foo, _, _) raises type_error(integer, foo).
sub_string(abc, _, -1, _, _) raises domain_error(not_less_than_zero, -1).
sub_string(abc, _, _, foo, _) raises type_error(integer, foo).
sub_string(abc, _, _, -1, _) raises domain_error(not_less_than_zero, -1).
sub_string(abc, _, _, _, f(x)) raises type_error(string, f(x)).
text_to_string(_, _) raises instantiation_error.
text_to_string(-1, _) raises type_error(text, -1).
text_to_string([f(x)], _) raises type_error(character_code, f(x)).
upcase_atom(_, _) raises instantiation_error.
upcase_atom(f(x), _) raises type_error(atomic, f(x)).
wildcard_match(_, a) raises instantiation_error.
wildcard_match(f(x), a) raises type_error(text, f(x)).
wildcard_match([f(x)], a) raises type_error(character_code, f(x)).
wildcard_match(a, _) raises instantiation_error.
wildcard_match(a, f(x)) raises type_error(text, f(x)).
