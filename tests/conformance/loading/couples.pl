% A module that has the name of a library.
:- module(pairs, [couple/1]).
couple(a+b).
