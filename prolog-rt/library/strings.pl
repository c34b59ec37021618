% Text of several lines.

:- module(strings, [string_lines/2]).

%!  string_lines(?String, ?Lines) is det.
%   String has each of Lines followed by a newline. When String is given, the last may lack it.
string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines),
        with_output_to(string(String), forall(member(Line, Lines), writeln(Line)))
    ;   split_string(String, "\n", "", Parts),
        (   append(Complete, [""], Parts)
        ->  Lines = Complete
        ;   Lines = Parts
        )
    ).
