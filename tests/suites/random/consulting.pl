% Compiled, this is an interpreter for the programs that has the runtime of the other executables.
run_seeds_of_file :- consult(programs), Goal = run_seeds, call(Goal).
