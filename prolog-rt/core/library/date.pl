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
%   Text is a date, perhaps with a time, in the Format `iso_8601` or `rfc_1123`. The first has
%   calendar, week and ordinal dates, with or without separators, and a fraction on the last part of
%   the time. Without a zone it is UTC.
parse_time(Text, Stamp) :-
    parse_time(Text, _, Stamp).
parse_time(Text, Format, Stamp) :-
    atom_codes(Text, Codes),
    phrase(( date(Format, Y, M, D), time(Seconds), zone(Offset) ), Codes),
    !,
    date_time_stamp(date(Y, M, D, 0, 0, Seconds, Offset, -, -), Stamp).

date(iso_8601, Y, M, D) -->
    year(Y), day_in_year(Y, M, D).
date(rfc_1123, Y, M, D) -->
    [_, _, _], `, `, ( digits(2, D) ; digits(1, D) ), ` `, [A, B, C], ` `, digits(4, Y),
    {   between(1, 31, D),
        atom_codes(Name, [A, B, C]),
        sub_atom('JanFebMarAprMayJunJulAugSepOctNovDec', Before, 3, _, Name),
        Before mod 3 =:= 0,
        M is Before // 3 + 1
    }.

year(Y) --> digits(4, Y).
year(Y) --> sign(Sign), { between(4, 6, Count) }, digits(Count, Size), { Y is Sign * Size }.

% The day may be out of its month's range.
day_in_year(_, M, D) --> maybe(0'-), ranged(2, 1, 12, M), maybe(0'-), ranged(2, 1, 31, D).
day_in_year(_, 1, D) --> maybe(0'-), ranged(3, 1, 366, D).
day_in_year(Y, 1, D) -->
    maybe(0'-), `W`, ranged(2, 1, 53, Week), ( maybe(0'-), ranged(1, 1, 7, Day) ; { Day = 1 } ),
    % The first week is the one with the fourth of January.
    { day_of_the_week(date(Y, 1, 4), Fourth), D is 7 * (Week - 1) + Day + 4 - Fourth }.
day_in_year(_, M, 1) --> `-`, ranged(2, 1, 12, M), \+ [_].
day_in_year(_, 1, 1) --> \+ [_].

time(Seconds) -->
    ( `T` ; ` ` ), ranged(2, 0, 24, H),
    (   maybe(0':), ranged(2, 0, 59, Mn),
        ( maybe(0':), ranged(2, 0, 60, S), { Unit = 1 } ; { S = 0, Unit = 60 } )
    ;   { Mn = 0, S = 0, Unit = 3600 }
    ),
    fraction(Fraction),
    { Seconds is H * 3600 + Mn * 60 + S + Fraction * Unit, ( H < 24 -> true ; Seconds =:= 86400 ) }.
time(0) --> [].

fraction(Fraction) -->
    (   ( `.` ; `,` ), decimals([First|Rest])
    ->  { number_codes(Fraction, [0'0, 0'., First|Rest]) }
    ;   { Fraction = 0 }
    ).

decimals(Codes) -->
    ( [Code], { between(0'0, 0'9, Code) } -> { Codes = [Code|Rest] }, decimals(Rest) ; { Codes = [] } ).

zone(0) --> [] ; `Z` ; ` GMT` ; ` UTC`.
zone(Offset) -->
    maybe(0'\s), sign(Sign), ranged(2, 0, 24, H), ( maybe(0':), ranged(2, 0, 59, Mn) ; { Mn = 0 } ),
    { Offset is -Sign * (H * 3600 + Mn * 60) }.

sign(1) --> `+`.
sign(-1) --> `-` ; `\u2212`.

maybe(Code) --> [Code] ; [].

ranged(Count, Low, High, Number) -->
    digits(Count, Number),
    { between(Low, High, Number) }.

digits(Count, Number, Before, After) :-
    length(Codes, Count),
    append(Codes, After, Before),
    forall(member(Code, Codes), between(0'0, 0'9, Code)),
    number_codes(Number, Codes).
