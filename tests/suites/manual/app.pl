% The program that the manual's commands call app.pl or FILE.

double(X, Y) :- Y is 2 * X.

main :- current_prolog_flag(argv, Words), length(Words, Count), double(Count, Twice), writeln(Twice).

:- begin_tests(double).
test(twice, Y == 4) :- double(2, Y).
:- end_tests(double).
