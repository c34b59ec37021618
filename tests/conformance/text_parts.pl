% Checks joining, splitting and indexing of text.
:- encoding(utf8).

case(atom_concat(1, "b", _)).
case(atom_concat(1, 2, 12)).
case(atom_concat(1, _, 12)).
case(atom_concat(_, é, café)).
case(atom_concat(x, _, abc)).
case(atom_concat(_, _, éa)).
case(atom_concat(a, _, _)).
case(atom_concat(_, _, _)).
case(atom_concat(a, b, f(x))).
case(string_concat(a, 1.5, _)).
case(string_concat(_, b, ab)).
case(string_concat(_, _, 1)).
case(string_concat(f(x), b, _)).
case(atomic_concat(a, 1, _)).
case(atomic_list_concat([], _)).
case(atomic_list_concat([a,"b",-1,2.0], _)).
case(atomic_list_concat([a,_], ab)).
case(atomic_list_concat([a|b], _)).
case(atomic_list_concat([f(x)], _)).
case(atomic_list_concat([a,b], ', ', _)).
case(atomic_list_concat([a,_], ',', 'a,b')).
case(atomic_list_concat(_, ',', '')).
case(atomic_list_concat(_, 1, 212)).
case(atomic_list_concat(_, '', abc)).
case(atomic_list_concat(_, ',', _)).
case(atomic_list_concat([a,b], _, _)).
case(atomic_list_concat([a,b], f(x), _)).
case(atomics_to_string([a,"b",1], _)).
case(atomics_to_string([a,b], ", ", _)).
case(concat_atom([a,b], _)).
case(concat_atom(_, -, 'a-b')).
case(sub_atom(aé, _, _, _, _)).
case(sub_atom(aéb, 1, _, _, _)).
case(sub_atom(aéb, _, 2, _, _)).
case(sub_atom(aéb, _, _, 1, _)).
case(sub_atom(aéb, 1, _, 1, _)).
case(sub_atom(aéb, _, 1, 0, _)).
case(sub_atom(ééaéé, _, _, _, é)).
case(sub_atom(aaa, _, _, _, aa)).
case(sub_atom(ab, _, _, _, '')).
case(sub_atom(abcb, _, 2, _, b)).
case(sub_atom(abcb, _, _, 0, b)).
case(sub_atom(abcb, 0, _, _, b)).
case(sub_atom(abc, X, X, _, _)).
case(sub_atom(abc, 4, _, _, _)).
case(sub_atom(abc, _, 4, _, _)).
case(sub_atom(abc, 2, _, 2, _)).
case(sub_atom(123, _, _, _, 2)).
case(sub_atom(_, _, _, _, _)).
case(sub_atom(f(x), _, _, _, _)).
case(sub_atom(abc, _, _, _, f(x))).
case(sub_atom(abc, -1, _, _, _)).
case(sub_atom(abc, _, a, _, _)).
case(sub_string(abc, 1, 1, _, _)).
case(sub_string("a語b語", _, _, _, "語")).
case(sub_string("ab", _, 1, _, _)).
case(sub_string(f(x), _, _, _, _)).
case(sub_atom_icasechk('ABCB', _, b)).
case(sub_atom_icasechk('ABCB', 3, b)).
case(sub_atom_icasechk(abc, _, 'B')).
case(string_code(2, "aλb", _)).
case(string_code(0, abc, _)).
case(string_code(4, abc, _)).
case(string_code(_, ab, _)).
case(string_code(-1, abc, _)).
case(get_string_code(1, abc, _)).
case(get_string_code(4, abc, _)).
case(split_string("/home//a/", "/", "", _)).
case(split_string("//a//b//", "/", "/", _)).
case(split_string("a,  ,b", ",", " ", _)).
case(split_string(" a→b ; c ", "→;", " ", _)).
case(split_string("", "", "", _)).
case(split_string("  a b  ", "", " ", _)).
case(split_string(1.5, ".", "", _)).
case(normalize_space(atom(_), "  a \n b  ")).
case(normalize_space(codes(_, _), 12)).
case(normalize_space(foo(_), a)).
case(sub_atom(abc, _, _, _, b)).
% The next five differ in SWI-Prolog 9.0.4, which lacks text_concat/3 and does not look ahead.
case(text_concat(a, "b", _)).
case(text_concat(_, b, `ab`)).
case(text_concat(_, _, a)).
case(text_concat(_, a, _)).
case(ends_cleanly(sub_atom(abc, _, _, _, b))).
case(ends_cleanly(atom_concat(_, _, ab))).
case(ends_cleanly(sub_atom(abc, _, 1, _, _))).
case(ends_cleanly(sub_atom(abc, _, _, _, _))).
case(ends_cleanly(sub_string("abc", 1, _, _, _))).
case(long_text_scan(0'a, _, _)).
case(long_text_scan(0'é, _, _)).

% The goal succeeds, and leaves no choice point after its last answer.
ends_cleanly(Goal) :-
    \+ \+ ( call_cleanup(Goal, Done = true), Done == true ).

% Enumeration is linear: this would take minutes otherwise.
long_text_scan(Code, Singles, Matches) :-
    findall(Code, between(1, 100000, _), Codes),
    atom_codes(Text, Codes),
    char_code(Char, Code),
    aggregate_all(count, sub_atom(Text, _, 1, _, _), Singles),
    aggregate_all(count, sub_atom(Text, _, _, _, Char), Matches).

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
