% Text of several lines.

:- module(strings, [
    dedent_lines/3, indent_lines/3, indent_lines/4, interpolate_string/4, string/4, string_lines/2
]).

:- meta_predicate indent_lines(1, +, +, -).

%!  string_lines(?String, ?Lines) is det.
%   String has each of Lines followed by a newline. When String is given, the last may lack it.
string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines),
        with_output_to(string(String), forall(member(Line, Lines), writeln(Line)))
    ;   split_string(String, "\n", "", Parts),
        (   Lines \== Parts,
            append(Complete, [""], Parts)
        ->  Lines = Complete
        ;   Lines = Parts
        )
    ).

%!  dedent_lines(+Text, -String, +Options) is det.
%   String is Text without the indentation that its lines share. The options are `chars(Text)`,
%   which says what indentation is made of, and `tab(Width)`.
dedent_lines(Text, String, Options) :-
    option(chars(Given), Options, " \t"),
    option(tab(Width), Options, 0),
    string_chars(Given, Blanks),
    split_string(Text, "\n", "", Lines),
    maplist(indentation(Blanks, Width), Lines, Indents, Rests),
    pairs_keys_values(Pairs, Indents, Rests),
    findall(Indent, member(Indent-[_|_], Pairs), Filled),
    ( Filled = [First|Others] -> foldl(common_prefix, Others, First, Common) ; Common = [] ),
    maplist(dedented(Common), Indents, Rests, Dedented),
    atomics_to_string(Dedented, "\n", String).

indentation(Blanks, Width, Line, Indent, Rest) :-
    string_chars(Line, Chars),
    leading(Chars, Blanks, Width, 0, Indent, Rest).

leading(['\t'|Chars], Blanks, Width, Column, [' '|Indent], Rest) :-
    Width > 0,
    !,
    Next is Column + 1,
    ( Next mod Width =:= 0 -> Left = Chars ; Left = ['\t'|Chars] ),
    leading(Left, Blanks, Width, Next, Indent, Rest).
leading([Char|Chars], Blanks, Width, Column, [Char|Indent], Rest) :-
    memberchk(Char, Blanks),
    !,
    Next is Column + 1,
    leading(Chars, Blanks, Width, Next, Indent, Rest).
leading(Rest, _, _, _, [], Rest).

common_prefix([Char|Chars], [Char|Others], [Char|Common]) :-
    !,
    common_prefix(Chars, Others, Common).
common_prefix(_, _, []).

dedented(Common, Indent, Rest, Line) :-
    ( append(Common, Kept, Indent) -> append(Kept, Rest, Chars) ; Chars = [] ),
    string_chars(Line, Chars).

%!  indent_lines(+Prefix, +Text, -String) is det.
%!  indent_lines(:Test, +Prefix, +Text, -String) is det.
%   String is Text with Prefix before each line that is not blank, or that passes Test.
indent_lines(Prefix, Text, String) :-
    indent_lines(is_filled, Prefix, Text, String).
indent_lines(Test, Prefix, Text, String) :-
    split_string(Text, "\n", "", Parts),
    ( append(Lines, [""], Parts) -> End = [""] ; Lines = Parts, End = [] ),
    maplist(indented(Test, Prefix), Lines, Changed),
    append(Changed, End, Indented),
    atomics_to_string(Indented, "\n", String).

is_filled(Line) :-
    \+ split_string(Line, "", " \t", [""]).

indented(Test, Prefix, Line, Indented) :-
    ( call(Test, Line) -> string_concat(Prefix, Line, Indented) ; Indented = Line ).

%!  string(+Content, +Arguments, +Names, -Result) is det.
%   The syntax `{|string(Variables...)||Text|}`. Text loses a first line break and its indentation,
%   and `{Name}` in it stands for one of the variables, as that is when the goal around it runs.
string(Content, Arguments, Names, Result) :-
    must_be(list(var), Arguments),
    (   string_concat("\n", Lines, Content)
    ->  dedent_lines(Lines, Text, [])
    ;   Text = Content
    ),
    (   Arguments == []
    ->  Result = Text
    ;   include(names_one_of(Arguments), Names, Map),
        dict_pairs(Library, strings, []),
        compound_name_arguments(Result, '.', [Library, interpolated(Text, Map)])
    ).

names_one_of(Variables, _ = Variable) :-
    member(Other, Variables),
    Other == Variable,
    !.

interpolated(Text, Map, _, String) :- interpolate_string(Text, String, Map, [start("{"), end("}")]).

%!  interpolate_string(+Text, -String, +Map, +Options) is det.
%   String is Text with `$Name` replaced for each `Name = Value` of Map. The options `start(Text)`
%   and `end(Text)` say what stands around a name.
interpolate_string(Text, String, Map, Options) :-
    option(start(Start), Options, "$"),
    option(end(End), Options, ""),
    maplist(string_codes, [Text, Start, End], [Codes, Opener, Closer]),
    with_output_to(string(String), write_interpolated(Codes, Opener, Closer, Map)).

write_interpolated([], _, _, _).
write_interpolated([Code|Codes], Opener, Closer, Map) :-
    (   append(Opener, Named, [Code|Codes]),
        name_codes(Named, NameCodes, After),
        append(Closer, Rest, After),
        atom_codes(Name, NameCodes),
        memberchk(Name = Value, Map)
    ->  write(Value)
    ;   put_code(Code),
        Rest = Codes
    ),
    write_interpolated(Rest, Opener, Closer, Map).

name_codes([Code|Codes], [Code|Name], Rest) :-
    code_type(Code, csym),
    !,
    name_codes(Codes, Name, Rest).
name_codes(Rest, [], Rest).
