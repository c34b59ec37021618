:- table cost(_, cheapest).
:- table best(_, lattice(better/2)).
:- table path/2 as monotonic.
:- table path/two.
:- dynamic fact/1.
:- table fact/1.
late(1).
:- table late/1.
