:- module(gate, [allowed/1, weight/2]).

:- reexport(gate_facts, [edge/2, size/2, seen/1 as visited]).
:- use_module(gate_facts, [weight/2]).

:- dynamic banned/1.
:- pred banned(+atm) + (semidet, foreign).

:- pred allowed(+atm) + semidet.
allowed(User) :- \+ banned(User).

% Start-up comes before the host can define anything.
:- initialization(allowed(nobody)).
