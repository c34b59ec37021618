:- module(office_graph, [edge/2]).

edge(hall, kitchen).
edge(kitchen, yard).

hidden(cellar).
