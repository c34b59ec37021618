% The history of library(readline).

:- use_module(library(readline)).

show_history :-
    rl_write_history(history),
    read_file_to_string(history, Text, []),
    print(Text), nl.

main :-
    forall(member(Line, [a, a, b, a, '', "s t"]),
           ( rl_add_history(Line) -> writeln(added) ; writeln(repeated) )),
    show_history,
    rl_read_history(history),
    show_history,
    delete_file(history),
    catch(rl_read_history(history), error(Error, _), ( print(Error), nl )).
