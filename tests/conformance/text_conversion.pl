% Checks conversions between atoms, strings, numbers, characters and codes.
:- encoding(utf8).

case(atom_length(crème, _)).
case(atom_length(-1.5, _)).
case(atom_length("abc", 3)).
case(atom_length([a,b], _)).
case(atom_length(abc, -1)).
case(atom_length(abc, 1.0)).
case(atom_length(_, _)).
case(string_length("語😀", _)).
case(string_length(f(x), _)).
case(atom_chars(123, _)).
case(atom_chars(abc, [_|_])).
case(atom_chars(abc, "abc")).
case(atom_chars(abc, `abc`)).
case(atom_chars(1, ['0','1'])).
case(atom_chars(_, "foo")).
case(atom_chars(_, [a,1])).
case(atom_chars(_, [ab])).
case(atom_chars(_, [a,_])).
case(atom_chars(_, [a|b])).
case(atom_chars(f(x), _)).
case(atom_codes("abc", _)).
case(atom_codes(_, [955,0x1F600])).
case(atom_codes(abc, foo)).
case(atom_codes(_, [97,-1])).
case(atom_codes(_, [0x110000])).
case(char_code(λ, _)).
case(char_code(_, 955)).
case(char_code(a, 98)).
case(char_code(_, _)).
case(char_code(a, b)).
case(char_code(ab, _)).
case(char_code(_, 1114112)).
case(number_codes(1, "01")).
case(number_codes(-2.5, _)).
case(number_codes(_, "\n1")).
case(number_codes(_, "1 ")).
case(number_codes(_, "- 1")).
case(number_codes(_, "/* */ 1")).
case(number_codes(a, _)).
case(number_codes(_, foo)).
case(number_codes(_, _)).
case(number_chars(12, [_,_])).
case(number_chars(_, ['0',x,f])).
case(number_chars(_, [a|_])).
case(number_chars(1, [a])).
case(atom_number('+1', _)).
case(atom_number(' 1', _)).
case(atom_number('0x', _)).
case(atom_number("1.5e2", _)).
case(atom_number(_, 1)).
case(atom_number(_, a)).
case(atom_number(1, _)).
case(atom_number(_, _)).
case(number_string(_, "-42")).
case(number_string(_, "1 a")).
case(number_string(_, "")).
case(number_string(1.5, _)).
case(number_string(a, _)).
case(name(_, "1.5")).
case(name(_, " 1")).
case(name(_, "")).
case(name(1.5, _)).
case(name(f(x), _)).
case(atom_string(_, 1)).
case(atom_string(1, "1")).
case(atom_string([a,b], _)).
case(atom_string(f(x), _)).
case(atom_string(_, f(x))).
case(atom_string(_, _)).
case(string_to_atom("a b", _)).
case(string_to_atom(_, 1)).
case(string_chars(_, [a,é])).
case(string_chars(12, _)).
case(string_chars(_, abc)).
case(string_codes("é", _)).
case(string_codes([], _)).
case(string_codes(_, [a|_])).
case(text_to_string(abc, _)).
case(text_to_string([], _)).
case(text_to_string(`ab`, _)).
case(text_to_string(1, _)).
case(text_to_string([97,a], _)).
case(upcase_atom('straße é', _)).
case(upcase_atom(a, "A")).
case(upcase_atom([a], _)).
case(downcase_atom('ÀB1', _)).
case(downcase_atom(_, _)).
case(string_upper(aλ, _)).
case(string_lower("İΣ", _)).
case(string_lower(f(x), _)).

% Each line shows a goal, then its variables in every answer, or the error.
main :-
    case(Goal),
    show(Goal), write(': '),
    term_variables(Goal, Variables),
    catch(findall(Variables, Goal, Answers), error(Formal, _), Answers = error(Formal)),
    show(Answers), nl,
    fail.
main.

show(Term) :- \+ \+ ( numbervars(Term, 0, _), writeq(Term) ).
