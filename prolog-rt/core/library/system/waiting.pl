% What the libraries of threads, queues and mutexes have in common.

:- module('$waiting', ['$await'/1, '$deadline'/2, '$expect_property'/3, '$property_among'/3]).

%!  '$await'(+Deadline) is semidet.
%   Waits until it is worth trying again. It fails if Deadline, a time stamp or `none`, has passed.
'$await'(none) :-
    !,
    wait(none).
'$await'(Deadline) :-
    get_time(Now),
    Left is Deadline - Now,
    Left > 0,
    wait(Left).

wait(Seconds) :-
    '$thread_await'(Seconds),
    ( '$has_engines' -> '$serve_engines' ; true ).

%!  '$deadline'(+Options, -Deadline) is det.
%   Deadline is the earlier of what `timeout(Seconds)` and `deadline(Stamp)` say, or `none`.
'$deadline'(Options, Deadline) :-
    must_be(list, Options),
    findall(End, end_of_wait(Options, End), Ends),
    ( min_list(Ends, Earliest) -> Deadline = Earliest ; Deadline = none ).

end_of_wait(Options, End) :-
    option(timeout(Seconds), Options),
    \+ memberchk(Seconds, [inf, infinite]),
    must_be(number, Seconds),
    get_time(Now),
    End is Now + Seconds.
end_of_wait(Options, End) :-
    option(deadline(End), Options),
    must_be(number, End).

%!  '$expect_property'(?Property, +Domain, +Names) is det.
%   Property is unbound, or has one argument and one of Names.
'$expect_property'(Property, Domain, Names) :-
    (   ( var(Property) ; compound(Property), compound_name_arity(Property, Name, 1), memberchk(Name, Names) )
    ->  true
    ;   domain_error(Domain, Property)
    ).

%!  '$property_among'(?Property, +Name, +Others) is nondet.
%   Property is one of Others, or the alias if Name is one.
'$property_among'(Property, Name, Others) :-
    ( '$is_alias'(Name) -> Properties = [alias(Name)|Others] ; Properties = Others ),
    ( var(Property) -> member(Property, Properties) ; memberchk(Property, Properties) ).
