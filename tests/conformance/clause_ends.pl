% Checks which dot of a stream ends a clause, and where the stream stands afterwards.

text("a. b.\n\tc(1.5).%x\nd.").
text("f('a. b', \"c. d\", `e. f`). g.").
text("f('it''s. x'). f('a\\'. b'). g.").
text("f(0'. , 0'%, 0''', 0'\"). g. 0'a. h.").
text("a % it's. not\n. b /* c. d */ . e.").
text("% one. two\n% three.\nf(x). g.").
text("X =.. Y. a = + . b.").
text("f('%'). f('/*'). g(\"'\"). h.").
text("caf\xE9\. '\xE9\. x'. a\r\n. b.").
text("f(A,B,C,D,E,F,G,H,I,J,A,H,I,J,_,_). g.").

read_all(In) :-
    read_term(In, Term, []),
    (   Term == end_of_file
    ->  nl
    ;   line_count(In, Line),
        numbervars(Term, 0, _),
        format(codes(Codes), "~W", [Term, [quoted(true), numbervars(true), ignore_ops(true)]]),
        forall(member(Code, Codes), ( Code < 128 -> put_char_code(Code) ; write(Code) )),
        ( Line > 1 -> write(' later') ; true ),
        write(' | '),
        read_all(In)
    ).

put_char_code(Code) :- char_code(Char, Code), put_char(Char).

% The clause is longer than a stream's buffer.
long_clause :-
    numlist(1, 9000, List),
    format(string(Text), "~w. next.", [List]),
    open_string(Text, In),
    read(In, List),
    read(In, Next),
    close(In),
    writeln(Next).

main :-
    forall(text(Text), ( open_string(Text, In), read_all(In), close(In) )),
    long_clause.
