% Every syntax error is reported in one run.
missing_operator :- write(a) nl.
fine(1).
unclosed(a, [b, c).
größe(X) :- X = f(,).
bad_escape('\q').
last :- write('never closed).
