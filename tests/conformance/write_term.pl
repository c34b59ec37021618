% Checks how the swi dialect writes terms, and the options of write_term/2.
:- dynamic t/2, portray/1.
:- op(200, yf, squared).

portray(secret(_)) :- write('<hidden>').

w(Term, Options, Text) :- with_output_to(string(Text), write_term(Term, Options)).

t(signs, [-(1), -(-1), +(1), -(1^2), (-1)^2, 1 - -1, 2** -1, -(-), -(a), -[a], -({a}), - (a,b)]).
t(operands, [(-)-(-), a=(\+b), \+ (a,b)=c, (a,(-)), [-|-], {-}, f(:-, ','), (a:b):c, (a|b)]).
t(words, [a is -1, f(x)is[b], 'A'is'B', 1 is 2, a mod (b mod c), (a+b)mod c, dynamic([a]), a squared]).
t(atoms, ['', [], {}, !, ;, ',', '|', '.', '/*', +/*, '%', é, 'É', 'a b'(c), {}(a, b), f()]).
t(escapes, ['\e\0\\x7f\\xa0\', "\a\"'\\", '\'"']).
t(floats, [1.0e15, 1.0e14, 1.0e-4, 1.0e-5, -0.0, 1.0Inf, 123456789012345678901234567890]).
t(numbervars, S) :- w(['$VAR'(0), '$VAR'(27), '$VAR'('Foo'), '$VAR'(foo), '$VAR'(-1)], [numbervars(true), quoted(true)], S).
t(canonical, S) :- with_output_to(string(S), write_canonical([f(X, _, X), {a}, 1+2, "s", '$VAR'(1)])).
t(max_depth, S) :- between(1, 4, D), w([[1,2,3], f(g(x)), a+b+c], [max_depth(D)], S).
t(ignore_ops, S) :- w([1+2, {a,b}, -a], [ignore_ops(true), quoted(true)], S).
t(lists, S) :- member(O, [dotlists(true), no_lists(true)]), w([a,b], [O], S).
t(spacing, S) :- w(f([a,b|c], (d,e), 1+2), [spacing(next_argument)], S).
t(priority, S) :- member(P, [499, 500]), w(a+b, [priority(P)], S).
t(fullstop, S) :- member(T-O, [a-[], (+)-[], a-[nl(true)]]), w(T, [fullstop(true)|O], S).
t(variable_names, S) :- w(f(X, Y), [variable_names(['X'=X, 'Other'=X, 'Y'=Y, 'Z'=1])], S).
t(unicode_escapes, S) :- w('\e', [quoted(true)], S).
t(cycles, S) :- X = f(X), L = [a|L], with_output_to(string(S), print(g(L, X, L))).
t(cycles_with_depth, S) :- X = f(X), w(X, [max_depth(3)], S).
t(portray, S) :- with_output_to(string(S), print([secret(1), f(secret(2)), 'A'])).
t(portray_option, S) :- member(B, [true, false]), w(secret(1), [portray(B)], S).
t(portray_goal, S) :- w(f(1, a), [portray_goal([N, _]>>(integer(N), write(n)))], S).
t(attributes, S) :- put_attr(V, a, 1), w(V, [attributes(write)], T), once(sub_string(T, B, _, _, "{")), sub_string(T, B, _, 0, S).
t(write_length, N) :- write_length('a é', N, [quoted(true)]).
t(write_length_limit, N) :- write_length(abcd, N, [max_length(3)]).
t(unknown_option, S) :- w(a, [colour(red)], S).
t(unbound_option, _) :- write_term(a, [quoted(_)]).
t(bad_depth, _) :- write_term(a, [max_depth(deep)]).
t(bad_spacing, _) :- write_term(a, [spacing(wide)]).
t(bad_variable_name, _) :- write_term(X, [variable_names([x=X])]).
t(options_not_a_list, _) :- write_term(a, foo).
t(input_stream, _) :- write(user_input, a).

% Each line shows the label, any side effects, then all answers or the error.
main :-
    forall(clause(t(Label, _), _), run(Label)).

run(Label) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    \+ \+ ( numbervars(Rs, 0, _), writeq(Rs) ),
    nl.
