% Clauses that read well and still cannot be loaded.
:- include(no_such_file).
atom_length(_, 0).
42 :- true.
body :- 1.
