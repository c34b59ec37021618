% Checks the directives, sinks and errors of format/1,2,3, and with_output_to/2.
:- encoding(utf8).

case(f("~a ~a ~a", [1,"s",'A b'], _)).
case(f("~a", [f(x)], _)).
case(f("~w ~q ~p ~k", ['A','A','A',[a+1]], _)).
case(f("a~w~w", [b,-1], _)).
case(f("~W", [f('A',1+2),[quoted(true),ignore_ops(true)]], _)).
case(f("~d ~d", [1+2,-123456789012345678901234567890], _)).
case(f("~0d ~1d ~5d ~2d ~2D ~D ~D", [0,0,-12,100,-123456,-123,1000], _)).
case(f("~:d", [1234567], _)).
case(f("~I ~2I", [-1234567,1234567], _)).
case(f("~d", [1.0], _)).
case(f("~d", [a], _)).
case(f("~d", [_], _)).
case(f("~8r ~16R ~16r", [8,255,-123456789012345678901234567890], _)).
case(f("~37r", [10], _)).
case(f("~8r", [1.0], _)).
case(f("~0f ~0f ~0f ~0f", [0.5,1.5,2.5,-0.5], _)).
case(f("~2f ~2f ~2f ~2f", [0.005,-0.001,0.375,1+2], _)).
case(f("~30f ~2f ~0f ~f", [0.1,1.0e25,3,-3], _)).
case(f("~2f ~e ~g ~2f", [inf,inf,inf,nan], _)).
case(f("~e ~0e ~e ~e", [1,15.0,0.0,-1.0e-300], _)).
case(f("~3e ~20e ~1e", [123456789012345678901234567890,-123456789012345678901234567890,999], _)).
case(f("~g ~g ~g ~g ~g ~g", [1,100000.0,1000000.0,0.0001,0.00001,0.0], _)).
case(f("~3g ~0g ~g ~g", [1234.5,25.0,-12.5,999999.5], _)).
case(f("~2f", [a], _)).
case(f("~c~0c~3c~*c", [955,97,98,2,99], _)).
case(f("~c", [a], _)).
case(f("~*c", [-1,97], _)).
case(f("~s ~s ~s ~2s", [abc,[a,b],[],"éèe"], _)).
case(f("~s", [1], _)).
case(f("~i~w~~~0n~N~Nx~2n~N", [a,b], _)).
case(f("~i", [], _)).
case(f("a", a, _)).
case(f("~z", [a], _)).
case(f("~w", "abc", _)).
case(f([a,b], [], _)).
case(f(_, [], _)).
case(f(f(x), [], _)).
case(f("a~t~@~8|b", [write(x)], _)).
case(f("ab~@", [write_column], _)).
case(f("a~@b", [fail], _)).
case(f("a~@b", [atom_length(_, _)], _)).
case(f("a~+b~+c", [], _)).
case(f("a~4|b~|c~4+d", [], _)).
case(f("~ta~tb~t~10|c", [], _)).
case(f("~`-ta~`→t~6|c", [], _)).
case(f("abc~ndef~t~6|g~nh~t~4+i", [], _)).
case(f("abcdef~3|g~t~3+h", [], _)).
case(f("~*t~4|", [42], _)).
case(f("~`at~`bt~`ct~7|~`at~`bt~`ct~`dt~7+", [], _)).
case(f("語~t~4|c", [], _)).
case(format("plain~n")).
case(format(current_output, "~w", [x])).
case(format(atom(_), "~d", [1])).
case(format(atom(b), "a", [])).
case(format(chars(_, _), "a", [])).
case(format(codes(_), "é", [])).
case(format(foo(_), "a", [])).
case(format(foo, "a", [])).
case(format(user_input, "a", [])).
case(format(_, "a", [])).
case(with_output_to(string(_), (write(abc),format("~N~w~t~4+x", [d])))).
case(with_output_to(string(_), (write(abc),format("~t~w~6|", [d])))).
case(with_output_to(string(_), too_few)).
case(with_output_to(atom(_), member(_, [1,2]))).
case(with_output_to(atom(_), (write(a),fail))).
case(with_output_to(atom(_), (write(a),atom_length(_, _)))).
case(with_output_to(chars(_, _), (write(a),with_output_to(atom(_), write(b)),write(c)))).
case(with_output_to(foo(_), true)).
case(writef('plain\\n')).
case(writef('%w %d %p %q %s %n%r', ['A','B','C','D',`ef`,103,hi,2])).
case(swritef(_, '%4L|%4R|%4C|%z\\65\\%\\\\\\t\\l%w', [l,r,c])).

f(Template, Arguments, String) :- format(string(String), Template, Arguments).

too_few :- catch(format("abc~w~w", [d]), error(format(_), _), true).

write_column :- current_output(Stream), line_position(Stream, Column), write(Column).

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
