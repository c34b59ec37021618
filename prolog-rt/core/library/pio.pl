% Pure input and output, of which there is only the input.

:- module(pio, []).

:- reexport(library(pure_input)).
