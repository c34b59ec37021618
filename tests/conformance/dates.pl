% Checks local time in a zone with summer time, and reading dates.
:- include(parts/answers).

t(zone) :- setenv('TZ', 'CET-1CEST,M3.5.0,M10.5.0/3').
t(O-Z-D-S) :- member(M-Day-H, [1-1-0, 7-1-0, 10-25-3]), date_time_stamp(date(2020, M, Day, H, 30, 0, O, Z, D), S).
t(S) :- member(D, [date(2020, 7, 1), date(2020, 7, 1, 0, 0, 0, 0, _, _), date(2020, 7, 1, 0, 0, 0, _, -, -)]), date_time_stamp(D, S).
t(A) :- member(T, [1593600000, 1577880000, date(2020, 7, 1)]), format_time(atom(A), '%F %T %Z %z', T).
t(D) :- member(Z, [local, 'UTC', 3600]), stamp_date_time(1593600000, D, Z).
t(D) :- stamp_date_time(1.0e17, D, 0).
t(far) :- stamp_date_time(6.0e23, D, 0), arg(1, D, Year), Year > 2.0e11.
t(T-F-S) :-
    member(T, ['2020-03-04', '20200304', '2020-W10-3', '2020W103', '2020-064', '2020-03-04T10', '2020-03-04 10:20:30',
               '2020-03-04T102030Z', '2020-03-04T10:20:30.5+01:00', '2020-03-04T10:20:30,5-0130', '-0044-03-15',
               '2020-13-01', '2020-03-04T25:00', '2020-3-4', 'Wed, 04 Mar 2020 10:20:30 +0100']),
    ( parse_time(T, F, S) -> true ; S = no ).
