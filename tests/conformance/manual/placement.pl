% The directives of docs/command-line.md.

:- if(current_prolog_flag(prolog2rs, true)).    % other systems skip this
:- prolog2rs(compile, [opcode/2]).
:- prolog2rs(interpret, usage/0).
:- endif.

opcode(add, 1).
opcode(jump, 2).

usage :- forall(opcode(Name, Code), format("~w ~w~n", [Name, Code])).

main :- usage.
