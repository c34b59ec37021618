% Checks the text built-ins of ISO 13211-1 (8.16) and their errors.

case(atom_length(abc, _)).
case(atom_length([], _)).
case(atom_length(_, _)).
case(atom_length(1.5, _)).
case(atom_length(abc, '4')).
case(atom_length(abc, -1)).
case(atom_concat(a, [], _)).
case(atom_concat(_, _, ab)).
case(atom_concat(_, b, ab)).
case(atom_concat(a, _, _)).
case(atom_concat(1, a, _)).
case(atom_concat(_, f(a), ab)).
case(atom_concat(_, _, 1)).
case(atom_concat(a, b, 1)).
case(sub_atom(abracadabra, _, _, _, abra)).
case(sub_atom(ab, _, _, _, _)).
case(sub_atom(_, 3, 2, _, _)).
case(sub_atom(1, _, _, _, _)).
case(sub_atom(a, _, _, _, 1)).
case(sub_atom(a, x, _, _, _)).
case(sub_atom(a, _, -1, _, _)).
case(atom_chars([], _)).
case(atom_chars(_, ['[',']'])).
case(atom_chars(soap, [s,o,p])).
case(atom_chars(ab, [_|_])).
case(atom_chars(_, [a|_])).
case(atom_chars(_, [a,_])).
case(atom_chars(1, _)).
case(atom_chars(_, iso)).
case(atom_chars(a, foo)).
case(atom_chars(_, [a,1])).
case(atom_codes(ab, _)).
case(atom_codes(_, "ab")).
case(atom_codes(f(a), _)).
case(atom_codes(_, [a])).
case(atom_codes(_, [-1])).
case(char_code(a, _)).
case(char_code(_, 99)).
case(char_code(_, _)).
case(char_code(ab, _)).
case(char_code(a, b)).
case(char_code(_, -2)).
case(number_chars(33, _)).
case(number_chars(_, [' ','3'])).
case(number_chars(_, [-,'2','5'])).
case(number_chars(_, ['0','''',a])).
case(number_chars(1, [_])).
case(number_chars(1, ['0','1'])).
case(number_chars(a, _)).
case(number_chars(_, 4)).
case(number_chars(_, ['4',2])).
case(number_chars(_, [a|_])).
case(number_codes(_, "0xf")).
case(number_codes(_, [52,-1])).
case(number_codes(1, [a|_])).
case(number_codes(_, _)).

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
