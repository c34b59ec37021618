% A grammar for JSON without escapes in its strings.

:- module(json, [parse/2]).

:- use_module(library(dcg/basics)).

:- regtype json/1 # "A JSON value.".
json(null).
json(bool(B)) :- boolean(B).
json(number(N)) :- flt(N).
json(text(S)) :- string(S).
json(array(Items)) :- list(json, Items).
json(object(Members)) :- list(pair(atm, json), Members).

%!  parse(+Text:codes, -Value:json) is semidet.
%   Value is what the whole of Text stands for.
parse(Text, Value) :- phrase(padded(Value), Text).

padded(Value) --> blanks, value(Value), !, blanks.

value(null) --> `null`.
value(bool(true)) --> `true`.
value(bool(false)) --> `false`.
value(number(Float)) --> number(Number), { Float is float(Number) }.
value(text(String)) --> quoted(Codes), { string_codes(String, Codes) }.
value(array(Items)) --> `[`, separated(padded, Items), `]`.
value(object(Members)) --> `{`, separated(entry, Members), `}`.

entry(Key-Value) --> blanks, quoted(Codes), blanks, `:`, padded(Value), { atom_codes(Key, Codes) }.

quoted(Codes) --> `"`, string_without(`"`, Codes), `"`.

separated(Item, [First|Rest]) --> call(Item, First), !, more(Item, Rest).
separated(_, []) --> blanks.

more(Item, [Next|Rest]) --> `,`, !, call(Item, Next), more(Item, Rest).
more(_, []) --> [].
