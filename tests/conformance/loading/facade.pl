:- module(facade, [own/1]).
:- reexport(counter, [next/1 as ticket]).
own(X) :- from_user(X).
