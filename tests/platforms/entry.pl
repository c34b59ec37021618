% Stands before a test program, so that its library exports nothing.

:- module(entry, []).
