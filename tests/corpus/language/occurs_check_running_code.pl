% Compiled code that sets the flag occurs_check goes on with the check.
main :- set_prolog_flag(occurs_check, true), ( X = f(X) -> writeln(cyclic) ; writeln(refused) ).
