% Without a module, every predicate of both files is in the API.

:- regtype level/1.
level(low).
level(high(N)) :- int(N).

:- pred level_of(+atm, -level) + semidet.
level_of(Name, Level) :- rated(Name, Level).

%! text_term(+Text:string, -Term) is det.
text_term(Text, Text).
