:- module(counter, [next/1, reset/0]).
:- dynamic count/1.
count(0).
next(N) :- retract(count(M)), N is M+1, assertz(count(N)).
reset :- retractall(count(_)), assertz(count(0)).
:- multifile user:plugin/1.
user:plugin(Name) :- name_of_plugin(Name).
name_of_plugin(counter).
