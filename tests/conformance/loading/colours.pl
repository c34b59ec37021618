colour(green).
:- initialization(assertz(event(included_initialization))).
