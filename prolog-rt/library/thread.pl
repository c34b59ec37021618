% Goals that may run at the same time. There are no threads, so they run one after another.

:- module(thread,
          [ concurrent/3, concurrent_forall/2, concurrent_forall/3, concurrent_maplist/2,
            concurrent_maplist/3, concurrent_maplist/4, with_mutex/2
          ]).

:- meta_predicate
    concurrent(+, :, +), concurrent_forall(0, 0), concurrent_forall(0, 0, +), with_mutex(+, 0),
    concurrent_maplist(1, ?), concurrent_maplist(2, ?, ?), concurrent_maplist(3, ?, ?, ?).

%!  concurrent(+Workers, :Goals, +Options) is semidet.
%   Runs each of the list of Goals once.
concurrent(_, Module:Goals, _) :-
    must_be(list, Goals),
    maplist(once_in(Module), Goals).

once_in(Module, Goal) :- once(Module:Goal).

%!  concurrent_forall(:Generator, :Test) is semidet.
%!  concurrent_forall(:Generator, :Test, +Options) is semidet.
%   As forall/2.
concurrent_forall(Generator, Test) :- forall(Generator, Test).
concurrent_forall(Generator, Test, _) :- forall(Generator, Test).

%!  concurrent_maplist(:Goal, +List1) is semidet.
%!  concurrent_maplist(:Goal, +List1, ?List2) is semidet.
%!  concurrent_maplist(:Goal, +List1, ?List2, ?List3) is semidet.
%   As maplist/2,3,4, with the first answer of each call.
concurrent_maplist(Goal, List1) :- maplist(first(Goal), List1).
concurrent_maplist(Goal, List1, List2) :- maplist(first(Goal), List1, List2).
concurrent_maplist(Goal, List1, List2, List3) :- maplist(first(Goal), List1, List2, List3).

first(Goal, A) :- call(Goal, A), !.
first(Goal, A, B) :- call(Goal, A, B), !.
first(Goal, A, B, C) :- call(Goal, A, B, C), !.

%!  with_mutex(+Mutex, :Goal) is semidet.
%   As once/1.
with_mutex(_, Goal) :- once(Goal).
