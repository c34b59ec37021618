% Interprets the program that the variable `program` names, on the runtime that this is built with.
:- initialization((getenv(program, File), consult(File), run_main_of(File), halt), main).

run_main_of(File) :-
    read_file_to_string(File, Text, []),
    ( sub_string(Text, _, _, _, "\n:- initialization(main, main).") -> true ; main ).
