:- module(defaults, [default_role/1]).

default_role(guest).
