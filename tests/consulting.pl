% Interprets the program that the variable `program` names, on the runtime that this is built with.
:- initialization((getenv(program, File), consult(File), main, halt), main).
