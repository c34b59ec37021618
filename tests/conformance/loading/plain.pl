:- assertz(event(plain_loaded)).
:- initialization(assertz(event(plain_initialization))).
:- op(200, xf, percent).
