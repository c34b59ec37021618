% Reading and writing JSON. It is also `library(http/json)`.

:- module(json,
          [ json_read/2, json_read/3, json_read_dict/2, json_read_dict/3, json_write/2, json_write/3,
            json_write_dict/2, json_write_dict/3, atom_json_term/3, atom_json_dict/3,
            is_json_term/1, is_json_term/2
          ]).

%!  json_read(+Stream, -Term) is det.
%!  json_read(+Stream, -Term, +Options) is det.
%   Reads one value. An object is `json([Key=Value, ...])`, a string is an atom, and the constants
%   are `@(true)`, `@(false)` and `@(null)`. The options are `true(Term)`, `false(Term)`,
%   `null(Term)`, `string(Type)` and `end_of_file(Term)`.
json_read(Stream, Term) :- json_read(Stream, Term, []).
json_read(Stream, Term, Options) :- '$json_read'(Stream, term, Options, Term).

%!  json_read_dict(+Stream, -Dict) is det.
%!  json_read_dict(+Stream, -Dict, +Options) is det.
%   The same with dicts, strings, and atoms for the constants. Further options are
%   `value_string_as(Type)`, `tag(Key)` for the key that holds the tag, and `default_tag(Tag)`.
json_read_dict(Stream, Dict) :- json_read_dict(Stream, Dict, []).
json_read_dict(Stream, Dict, Options) :- '$json_read'(Stream, dict, Options, Dict).

%!  json_write(+Stream, +Term) is det.
%!  json_write(+Stream, +Term, +Options) is det.
%!  json_write_dict(+Stream, +Dict) is det.
%!  json_write_dict(+Stream, +Dict, +Options) is det.
%   Writes either kind of object, with the constants of the reader. `width(Columns)`, which is 0 for
%   one line, `step(Columns)`, `tab(Columns)` and `indent(Columns)` set the layout. `#(Term)` is
%   written as a string, and so is any other term with `serialize_unknown(true)`.
json_write(Stream, Term) :- json_write(Stream, Term, []).
json_write(Stream, Term, Options) :- '$json_write'(Stream, term, Options, Term).
json_write_dict(Stream, Dict) :- json_write_dict(Stream, Dict, []).
json_write_dict(Stream, Dict, Options) :- '$json_write'(Stream, dict, Options, Dict).

%!  atom_json_term(?Text, ?Term, +Options) is det.
%!  atom_json_dict(?Text, ?Dict, +Options) is det.
%   Reads Text, or else makes it: as an atom, or with `as(Type)` as a `string`, `codes` or `chars`.
atom_json_term(Text, Term, Options) :- converted(Text, term, Options, Term).
atom_json_dict(Text, Dict, Options) :- converted(Text, dict, Options, Dict).

converted(Text, Form, Options, Value) :-
    (   nonvar(Text)
    ->  % The atom '[]' is the empty list too.
        ( Text == [] -> Source = "[]" ; Source = Text ),
        setup_call_cleanup(open_string(Source, In), '$json_read'(In, Form, Options, Value), close(In))
    ;   option(as(Type), Options, atom),
        must_be(oneof([atom, string, codes, chars]), Type),
        Sink =.. [Type, Text],
        '$json_write'(Sink, Form, Options, Value)
    ).

%!  is_json_term(@Term) is semidet.
%!  is_json_term(@Term, +Options) is semidet.
%   Term is one that json_read/3 could give with Options.
is_json_term(Term) :-
    is_json_term(Term, []).
is_json_term(Term, Options) :-
    acyclic_term(Term),
    option(true(True), Options, @(true)),
    option(false(False), Options, @(false)),
    option(null(Null), Options, @(null)),
    is_value([True, False, Null], Term).

is_value(Constants, Term) :-
    nonvar(Term),
    (   ( atomic(Term) ; member(Constant, Constants), Constant == Term )
    ->  true
    ;   Term = json(Pairs)
    ->  is_list(Pairs),
        maplist(is_pair(Constants), Pairs)
    ;   is_list(Term),
        maplist(is_value(Constants), Term)
    ).

is_pair(Constants, Key=Value) :-
    atom(Key),
    is_value(Constants, Value).
