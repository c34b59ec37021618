% Making calls wait for their arguments. As a directive `block` needs no import, but as a goal it does.

:- module(block_directive, [(block)/1, op(1150, fx, block)]).

:- meta_predicate block(:).

%!  block(:Patterns) is det.
%   Makes a call wait while all the `-` arguments of any of the Patterns are unbound.
block(Patterns) :-
    '$block'(Patterns).
