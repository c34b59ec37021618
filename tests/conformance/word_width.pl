% Nothing depends on the width of an address. tests/platforms.sh runs this where that is 32 bits.

:- dynamic hashed/2, item/2.

sample(an_atom_of_more_than_eight_bytes).
sample(f(-1, 2.5, "text", [a])).
sample(79228162514264337593543950336).

% A translation runs this on the machine that builds the program.
:- forall(sample(Term), ( term_hash(Term, Hash), assertz(hashed(Hash, Term)) )).

named(18446744073709551616, three_halves).
named(79228162514264337593543950336, four_halves).
named(-18446744073709551616, negative).
named(4611686018427387904, two_halves).
named(340282366920938463463374607431768211456, five_halves).

nth_argument(Position, Term, Argument) :- arg(Position, Term, Argument).

count_down(0, []) :- !.
count_down(N, [N|Rest]) :- M is N - 1, count_down(M, Rest).

total([], 0).
total([X|Xs], Total) :- total(Xs, Rest), Total is Rest + X.

% Its clause is erased, and much else with it, while only a frame leads to its code.
erased_while_running(Result) :-
    assertz((item(rule, R) :- churn, R = survived, true)),
    forall(between(1, 6, _), \+ \+ ( nb_setval(churns, false), item(rule, _) )),
    nb_setval(churns, true),
    item(rule, Result).

churn :- nb_getval(churns, false), !.
churn :-
    retractall(item(rule, _)),
    forall(between(1, 400, N), ( assertz((item(N, X) :- X = f(N), atom(a))), item(N, _), retractall(item(N, _)) )).

show(Name, Goal, Result) :-
    catch(( Goal -> true ; Result = no ), error(Formal, _), functor(Formal, Result, _)),
    format("~w: ~q~n", [Name, Result]).

main :-
    show(hashes, aggregate_all(count, ( sample(T), term_hash(T, H), hashed(H, T) ), Count), Count),
    forall(member(Power, [62, 64, 96, 128]), show(Power, ( Big is 1 << Power, named(Big, Name) ), Name)),
    forall(member(Power, [64, 95, 96, 300]),
           show(Power, ( Sum is 2 ** (Power - 1) + 2 ** (Power - 1), Shifted is 1 << Power, Sum == Shifted,
                         Top is msb(Sum), Rest is Sum mod 1000000000039, Common is gcd(Sum * 3, 25769803776) ),
                Top-Rest-Common)),
    Beyond is (1 << 32) + 1,
    show(arg, nth_argument(Beyond, f(a), A), A),
    show(setarg, ( Changed = f(a), setarg(Beyond, Changed, b) ), Changed),
    show(sub_atom, sub_atom(abc, Beyond, 1, _, Sub), Sub),
    show(shift, Zero is 12345678901234567890123 >> Beyond, Zero),
    show(inferences, call_with_inference_limit(( count_down(50, _), ! ), Beyond, Outcome), Outcome),
    show(deep, ( count_down(2000, List), total(List, Total) ), Total),
    show(erased, erased_while_running(Erased), Erased).
