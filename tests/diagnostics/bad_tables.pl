:- table cost(_, cheapest).
:- table best(_, lattice(better/2)).
:- table path/2 as permanent.
:- table path/two.
