% Parts of dates, and reading them.

:- module(date,
          [date_time_value/3, day_of_the_week/2, day_of_the_year/2, parse_time/2, parse_time/3]).

%!  date_time_value(?Key, +Date, ?Value) is nondet.
%   A `date/9` term has Value as its `year`, `month`, `day`, `hour`, `minute`, `second`,
%   `utc_offset`, `time_zone`, `daylight_saving`, `date` or `time`.
date_time_value(Key, date(Y, M, D, H, Mn, S, Offset, Zone, Saving), Value) :-
    Parts = [ year-Y, month-M, day-D, hour-H, minute-Mn, second-S, utc_offset-Offset,
              time_zone-Zone, daylight_saving-Saving, date-date(Y, M, D), time-time(H, Mn, S)
            ],
    ( var(Key) -> member(Key-Value, Parts) ; memberchk(Key-Value, Parts) ),
    Value \== (-).

%!  day_of_the_week(+Date, -Day) is det.
%!  day_of_the_year(+Date, -Day) is det.
%   Day is the number of `date(Year, Month, Day)`, from 1 for Monday or for the first of January.
day_of_the_week(date(Y, M, D), Day) :- day_number('%u', Y, M, D, Day).
day_of_the_year(date(Y, M, D), Day) :- day_number('%j', Y, M, D, Day).

day_number(Template, Y, M, D, Day) :-
    date_time_stamp(date(Y, M, D, 0, 0, 0, 0, -, -), Stamp),
    format_time(codes(Codes), Template, Stamp),
    number_codes(Day, Codes).

%!  parse_time(+Text, -Stamp) is semidet.
%!  parse_time(+Text, ?Format, -Stamp) is semidet.
%   Text is a calendar date, perhaps with a time, in the Format `iso_8601` or `rfc_1123`.
parse_time(Text, Stamp) :-
    parse_time(Text, _, Stamp).
parse_time(Text, Format, Stamp) :-
    atom_codes(Text, Codes),
    phrase(( date(Format, Y, M, D), time(H, Mn, S), zone(Offset) ), Codes),
    between(1, 12, M),
    between(1, 31, D),
    !,
    date_time_stamp(date(Y, M, D, H, Mn, S, Offset, -, -), Stamp).

date(iso_8601, Y, M, D) -->
    digits(4, Y), maybe(0'-), digits(2, M), maybe(0'-), digits(2, D).
date(rfc_1123, Y, M, D) -->
    [_, _, _], `, `, ( digits(2, D) ; digits(1, D) ), ` `, [A, B, C], ` `, digits(4, Y),
    {   atom_codes(Name, [A, B, C]),
        sub_atom('JanFebMarAprMayJunJulAugSepOctNovDec', Before, 3, _, Name),
        M is Before // 3 + 1
    }.

time(H, Mn, S) -->
    ( `T` ; ` ` ), digits(2, H), sixtieths(Mn), sixtieths(Whole),
    (   `.`, { between(1, 9, Count) }, digits(Count, Fraction),
        { S is Whole + Fraction / 10 ** Count }
    ;   { S = Whole }
    ).
time(0, 0, 0) --> [].

sixtieths(Number) --> maybe(0':), digits(2, Number).
sixtieths(0) --> [].

zone(0) --> [] ; `Z` ; ` GMT` ; ` UTC`.
zone(Offset) -->
    maybe(0'\s), ( `+`, { Sign = -1 } ; `-`, { Sign = 1 } ), digits(2, H), sixtieths(Mn),
    { Offset is Sign * (H * 3600 + Mn * 60) }.

maybe(Code) --> [Code] ; [].

digits(Count, Number, Before, After) :-
    length(Codes, Count),
    append(Codes, After, Before),
    forall(member(Code, Codes), between(0'0, 0'9, Code)),
    number_codes(Number, Codes).
