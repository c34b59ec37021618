% Selecting from what load_xml/3 gives.

:- module(xpath, [xpath/3, xpath_chk/3, op(400, fx, //), op(400, fx, /), op(200, fy, @)]).

%!  xpath(+Content, +Path, ?Value) is nondet.
%!  xpath_chk(+Content, +Path, ?Value) is semidet.
%   Path leads to Value. `Step` is a child, `/Step` the element itself and `//Step` one at any depth,
%   and `/` and `//` join steps. A step is a name or `*`, whose arguments apply from left to right.
%   They are positions (`2`, `last`, `last-1`, `index(N)`), functions (`self`, `content`, `text`,
%   `text(Type)`, `normalize_space`, `number`, `@Name`, `@Name(Conversion)`) and conditions
%   (`Function = Value`, `contains(Function, Text)`, a path).
xpath(Content, Path, Value) :-
    must_be(nonvar, Content),
    selected(Path, Content, Value).
xpath_chk(Content, Path, Value) :-
    once(xpath(Content, Path, Value)).

selected(Path, Content, Value) :-
    must_be(nonvar, Path),
    (   Path = //Step
    ->  step(Step, Name, Arguments),
        ( is_list(Content) -> Top = Content ; Top = [Content] ),
        descendant(Top, Name, Element, Place),
        applied(Arguments, Place, Element, Value)
    ;   Path = /Step
    ->  step(Step, Name, Arguments),
        ( Name == self -> true ; has_name(Name, Content) ),
        applied(Arguments, 1-1, Content, Value)
    ;   Path = Left/Right
    ->  selected(Left, Content, Inner),
        selected(Right, Inner, Value)
    ;   Path = Left//Right
    ->  selected(Left, Content, Inner),
        selected(//Right, Inner, Value)
    ;   step(Path, Name, Arguments),
        children(Content, Children),
        child(Children, Name, Element, Place),
        applied(Arguments, Place, Element, Value)
    ).

step(Step, Name, Arguments) :-
    must_be(callable, Step),
    (   Step = Space:Local
    ->  step(Local, Plain, Arguments),
        Name = Space:Plain
    ;   Step =.. [Plain|Arguments],
        ( Plain == (*) -> true ; Name = Plain )
    ).

children(element(_, _, Children), Children).
children([Child|Children], [Child|Children]).

has_name(Name, element(Name, _, _)).

is_named(Name, Node) :-
    \+ \+ has_name(Name, Node).

% A place is `Index-Count`, among the siblings of that name.
child(Nodes, Name, Element, Index-Count) :-
    include(is_named(Name), Nodes, Named),
    length(Named, Count),
    nth1(Index, Named, Element),
    has_name(Name, Element).

descendant(Nodes, Name, Element, Place) :-
    (   child(Nodes, Name, Element, Place)
    ;   member(element(_, _, Children), Nodes),
        descendant(Children, Name, Element, Place)
    ).

applied([], _, Value, Value).
applied([Argument|Arguments], Place, Current, Value) :-
    must_be(nonvar, Argument),
    (   position(Argument, Position)
    ->  is_at(Position, Place),
        Next = Current
    ;   is_function(Argument)
    ->  function(Argument, Current, Next)
    ;   holds(Argument, Current),
        Next = Current
    ),
    applied(Arguments, Place, Next, Value).

position(Index, Index) :- integer(Index).
position(last, last).
position(last-Before, last-Before).
position(index(Position), Position).

is_at(Position, Index-Count) :-
    (   var(Position)
    ->  Position = Index
    ;   Position == last
    ->  Index =:= Count
    ;   Position = last-Before
    ->  Index =:= Count - Before
    ;   Index =:= Position
    ).

holds(Condition, Current) :-
    (   Condition = (Left = Right)
    ->  operand(Left, Current, Value),
        (   nonvar(Right), Right = lower_case(Wanted)
        ->  downcase_atom(Value, Wanted)
        ;   nonvar(Right), Right = upper_case(Wanted)
        ->  upcase_atom(Value, Wanted)
        ;   Value = Right
        )
    ;   Condition = contains(Whole, Part)
    ->  operand(Whole, Current, Haystack),
        operand(Part, Current, Needle),
        once(sub_atom(Haystack, _, _, _, Needle))
    ;   selected(Condition, Current, _)
    ).

operand(Term, Current, Value) :-
    ( nonvar(Term), is_function(Term) -> function(Term, Current, Value) ; Value = Term ).

is_function(Term) :-
    memberchk(Term, [self, content, text, text(_), normalize_space, number, @_]).

function(self, Value, Value).
function(content, element(_, _, Content), Content).
function(text, Node, Atom) :-
    function(text(atom), Node, Atom).
function(text(Type), Node, Text) :-
    must_be(oneof([atom, string]), Type),
    texts(Node, Texts, []),
    ( Type == atom -> atomic_list_concat(Texts, Text) ; atomics_to_string(Texts, Text) ).
function(normalize_space, Node, Atom) :-
    function(text(string), Node, Text),
    normalize_space(atom(Atom), Text).
function(number, Node, Number) :-
    function(text(string), Node, Text),
    converted(number, Text, Number).
function(@Attribute, element(_, Attributes, _), Value) :-
    (   var(Attribute)
    ->  member(Attribute=Value, Attributes)
    ;   step(Attribute, Name, Conversions),
        memberchk(Name=Text, Attributes),
        foldl(converted, Conversions, Text, Value)
    ).

texts(Node) -->
    (   { children(Node, Children) }
    ->  foldl(texts, Children)
    ;   { atomic(Node) }
    ->  [Node]
    ;   []
    ).

converted(Conversion, Text, Value) :-
    must_be(oneof([number, integer, float, string, lower, upper]), Conversion),
    conversion(Conversion, Text, Value).

conversion(number, Text, Number) :-
    split_string(Text, "", " \t\r\n", [Digits]),
    xsd_number_string(Number, Digits).
conversion(integer, Text, Integer) :- conversion(number, Text, Number), Integer is round(Number).
conversion(float, Text, Float) :- conversion(number, Text, Number), Float is float(Number).
conversion(string, Text, String) :- atom_string(Text, String).
conversion(lower, Text, Lower) :-
    ( string(Text) -> string_lower(Text, Lower) ; downcase_atom(Text, Lower) ).
conversion(upper, Text, Upper) :-
    ( string(Text) -> string_upper(Text, Upper) ; upcase_atom(Text, Upper) ).
