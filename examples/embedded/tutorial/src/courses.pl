%! requires(?Course:atom, ?Earlier:atom) is nondet.
requires(algorithms, programming).
requires(algorithms, logic).
requires(databases, programming).
requires(compilers, algorithms).
requires(compilers, automata).
requires(automata, logic).

%! needs(+Course:atom, -Earlier:atom) is nondet.
needs(Course, Earlier) :-
    requires(Course, Earlier).
needs(Course, Earlier) :-
    requires(Course, Between),
    needs(Between, Earlier).

%! passed(?Student:atom, ?Course:atom) is nondet.
:- dynamic passed/2.

%! missing(+Student:atom, +Course:atom, -Courses:list(atom)) is det.
missing(Student, Course, Courses) :-
    findall(Earlier, (needs(Course, Earlier), \+ passed(Student, Earlier)), Found),
    sort(Found, Courses).

%! advice(+Student:atom, +Course:atom, -Advice:advice) is det.
advice(Student, Course, Advice) :-
    missing(Student, Course, Missing),
    (   passed(Student, Course)
    ->  Advice = done
    ;   Missing = []
    ->  Advice = enrol
    ;   Advice = take_first(Missing)
    ).
