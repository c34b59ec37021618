% Included by clause_properties.pl.

fixed(included).
changing(included).
