% Prints the answers of each clause of t/1, with an error in place of the rest of them.

:- discontiguous t/2.

term_expansion((t(Value) :- Body), (t(Line, Value) :- Body)) :-
    source_location(_, Line).

main :-
    forall(between(1, 200, Line),
           catch(forall(t(Line, Value), show(Value)), error(Formal, _), show(raised(Formal)))).

show(Value) :-
    \+ \+ ( numbervars(Value, 0, _), print(Value), nl ).

% Formal is that of the error which Goal raises.
raised(Goal, Formal) :-
    catch(( Goal -> Formal = true ; Formal = false ), error(Formal, _), true).

% The characters of Text are the bytes of the file.
save(File, Text) :-
    setup_call_cleanup(open(File, write, Out, [encoding(octet)]), write(Out, Text), close(Out)).
