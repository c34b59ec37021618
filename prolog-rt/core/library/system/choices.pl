% Cutting back to a choice point that was noted earlier.

:- module('$choices', [prolog_current_choice/1, prolog_cut_to/1]).

%!  prolog_current_choice(-Choice) is det.
%   Choice stands for the newest choice point.
prolog_current_choice(Choice) :-
    '$level'(Choice).

%!  prolog_cut_to(+Choice) is det.
%   Removes the choice points that are newer than Choice.
prolog_cut_to(Choice) :-
    ( integer(Choice) -> true ; '$wrong_type'(choice, Choice) ),
    '$cut'(Choice).
