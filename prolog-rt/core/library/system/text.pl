% The text predicates that have several answers in some modes only.
%
% Each sends the modes with at most one answer to a built-in of its own, which compiled code
% calls in line.

:- module('$text',
          [ current_format_predicate/2,
            atom_concat/3, string_concat/3, text_concat/3, sub_atom/5, sub_string/5, string_code/3,
            char_type/2, code_type/2, concat_atom/2, concat_atom/3, atom_prefix/2, collation_key/2,
            setlocale/3
          ]).

%! atom_concat(?Left, ?Right, ?Atom) is nondet.
%  Atom is Left followed by Right.
atom_concat(Left, Right, Atom) :-
    (   var(Left), var(Right)
    ->  '$atom_splits'(Left, Right, Atom)
    ;   '$atom_concat'(Left, Right, Atom)
    ).

%! string_concat(?Left, ?Right, ?String) is nondet.
%  String is Left followed by Right.
string_concat(Left, Right, String) :-
    (   var(Left), var(Right)
    ->  '$string_splits'(Left, Right, String)
    ;   '$string_concat'(Left, Right, String)
    ).

%! text_concat(?Left, ?Right, ?Whole) is nondet.
%  Whole is Left followed by Right. What is unbound becomes a string if a given argument is one,
%  else a list if one is, else an atom.
text_concat(Left, Right, Whole) :-
    text_form([Left, Right, Whole], Form),
    given_string(Left, LeftString),
    given_string(Right, RightString),
    given_string(Whole, WholeString),
    string_concat(LeftString, RightString, WholeString),
    found_text(Left, Form, LeftString),
    found_text(Right, Form, RightString),
    found_text(Whole, Form, WholeString).

text_form(Texts, Form) :-
    (   member(Text, Texts), string(Text)
    ->  Form = string
    ;   member(Text, Texts), nonvar(Text), Text = [First|_]
    ->  ( integer(First) -> Form = codes ; Form = chars )
    ;   member(Text, Texts), Text == []
    ->  Form = codes
    ;   Form = atom
    ).

given_string(Text, String) :-
    ( var(Text) -> true ; atom_string(Text, String) ).

found_text(Text, Form, String) :-
    (   nonvar(Text) -> atom_string(Text, String)
    ;   Form == string -> Text = String
    ;   Form == codes -> string_codes(String, Text)
    ;   Form == chars -> string_chars(String, Text)
    ;   atom_string(Text, String)
    ).

%! sub_atom(+Atom, ?Before, ?Length, ?After, ?Part) is nondet.
%  Part has Length characters, and lies in Atom with Before characters before it and After
%  after it.
sub_atom(Atom, Before, Length, After, Part) :-
    (   nonvar(Before), nonvar(Length)
    ->  '$sub_atom'(Atom, Before, Length, After, Part)
    ;   nonvar(Length), nonvar(After)
    ->  '$sub_atom'(Atom, Before, Length, After, Part)
    ;   nonvar(Before), nonvar(After)
    ->  '$sub_atom'(Atom, Before, Length, After, Part)
    ;   nonvar(Before), nonvar(Part)
    ->  '$sub_atom'(Atom, Before, Length, After, Part)
    ;   nonvar(After), nonvar(Part)
    ->  '$sub_atom'(Atom, Before, Length, After, Part)
    ;   '$sub_atom_count'(Atom, Before, Length, After, Part, Count),
        '$sub_atoms'(Atom, Before, Length, After, Part, Count)
    ).

%! sub_string(+Text, ?Before, ?Length, ?After, ?Part) is nondet.
%  As sub_atom/5, but Part is a string.
sub_string(Text, Before, Length, After, Part) :-
    (   nonvar(Before), nonvar(Length)
    ->  '$sub_string'(Text, Before, Length, After, Part)
    ;   nonvar(Length), nonvar(After)
    ->  '$sub_string'(Text, Before, Length, After, Part)
    ;   nonvar(Before), nonvar(After)
    ->  '$sub_string'(Text, Before, Length, After, Part)
    ;   nonvar(Before), nonvar(Part)
    ->  '$sub_string'(Text, Before, Length, After, Part)
    ;   nonvar(After), nonvar(Part)
    ->  '$sub_string'(Text, Before, Length, After, Part)
    ;   '$sub_string_count'(Text, Before, Length, After, Part, Count),
        '$sub_strings'(Text, Before, Length, After, Part, Count)
    ).

%! string_code(?Index, +Text, ?Code) is nondet.
%  Code is at Index in Text, counting from 1.
string_code(Index, Text, Code) :-
    (   nonvar(Index)
    ->  '$string_code'(Index, Text, Code)
    ;   text_to_string(Text, String),
        sub_string(String, Before, 1, _, Character),
        '$string_code'(1, Character, Code),
        Index is Before + 1
    ).

%! char_type(?Char, ?Type) is nondet.
%  Char is of Type, such as `alpha`, `digit(Weight)` or `upper(Lower)`.
char_type(Char, Type) :-
    (   nonvar(Char), nonvar(Type)
    ->  '$char_type'(Char, Type)
    ;   '$char_types'(Char, Type)
    ).

%! code_type(?Code, ?Type) is nondet.
%  As char_type/2, but the characters that it finds are codes.
code_type(Code, Type) :-
    (   nonvar(Code), nonvar(Type)
    ->  '$code_type'(Code, Type)
    ;   '$code_types'(Code, Type)
    ).

%! concat_atom(+List, -Atom) is det.
%  An older name of atomic_list_concat/2.
concat_atom(List, Atom) :-
    atomic_list_concat(List, Atom).

%! concat_atom(?List, +Separator, ?Atom) is semidet.
%  An older name of atomic_list_concat/3.
concat_atom(List, Separator, Atom) :-
    atomic_list_concat(List, Separator, Atom).

%!  atom_prefix(+Atom, +Prefix) is semidet.
%   Atom starts with Prefix.
atom_prefix(Atom, Prefix) :-
    atom_length(Prefix, Length),
    sub_atom(Atom, 0, Length, _, Start),
    atom_string(Prefix, Text),
    atom_string(Start, Text).

%!  collation_key(+Text, -Key) is det.
%   Key is a string by which Text is sorted in the locale `C`.
collation_key(Text, Key) :-
    atom_string(Text, Key).

%!  setlocale(+Category, -Old, ?New) is det.
%   Old is `'C'`, the only locale. New may be unbound, or name that one or the default `''`.
setlocale(Category, Old, New) :-
    must_be(atom, Category),
    (   memberchk(Category, [all, collate, ctype, messages, monetary, numeric, time])
    ->  Old = 'C'
    ;   domain_error(category, Category)
    ),
    (   ( var(New) ; atom_string(Name, New), memberchk(Name, ['', 'C', 'POSIX', 'C.UTF-8']) )
    ->  true
    ;   existence_error(locale, New)
    ).

%!  current_format_predicate(?Code, ?Head) is nondet.
%   `format_predicate/2` has given the character of Code this `Module:Head`.
current_format_predicate(Code, Head) :-
    '$format_predicates'(Directives),
    member(Code-Head, Directives).
