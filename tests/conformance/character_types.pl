% Checks char_type/2 and code_type/2.
:- encoding(utf8).

case(types(a, _)).
case(types('A', _)).
case(types('_', _)).
case(types('7', _)).
case(types(' ', _)).
case(types('\n', _)).
case(types('\t', _)).
case(types('.', _)).
case(types('(', _)).
case(types('"', _)).
case(types(é, _)).
case(types('É', _)).
case(types(語, _)).
case(types(→, _)).
case(types('٣', _)).
case(code_type(-1, _)).
case(code_type(0'a, upper(_))).
case(code_type(0'a, lower(_))).
case(code_type(0'A, upper(a))).
case(code_type(a, alpha)).
case(code_type(_, end_of_line)).
case(code_type(_, end_of_file)).
case(char_type("a", alpha)).
case(char_type(97, alpha)).
case(char_type(_, to_lower(a))).
case(char_type(_, to_lower('A'))).
case(char_type(_, to_upper(a))).
case(char_type('A', to_lower(a))).
case(char_type('A', to_upper(a))).
case(char_type(_, upper(a))).
case(char_type(_, upper('A'))).
case(char_type(_, lower('A'))).
case(char_type(_, digit(_))).
case(char_type(_, digit(3))).
case(char_type(_, digit(a))).
case(char_type(_, xdigit(11))).
case(char_type(_, paren(_))).
case(char_type(_, paren(']'))).
case(char_type(_, white)).
case(char_type(_, _)).
case(char_type(a, foo)).
case(char_type(ab, alpha)).
case(code_type(-2, alpha)).

types(Char, Types) :- setof(Type, char_type(Char, Type), Types).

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
