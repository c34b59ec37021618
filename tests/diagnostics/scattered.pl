% Clauses of one predicate that are apart, unless that is declared.
:- discontiguous size/1.
colour(red).
size(small).
colour(green).
size(large).
