% Dicts, their notation, and quasi-quotations, also where they meet other features.
:- use_module(library(dicts)).
:- use_module(library(quasi_quotations)).
:- quasi_quotation_syntax(words).

words(Content, _, _, Words) :-
    with_quasi_quotation_input(Content, In, read_string(In, _, Text)),
    split_string(Text, " ", "", Words).

% Keys have no fixed order in SWI-Prolog.
shown(Term, Shown) :-
    (   is_dict(Term)
    ->  dict_pairs(Term, Tag, Pairs),
        shown(Tag-Pairs, Shown)
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        maplist(shown, Arguments, Others),
        compound_name_arguments(Shown, Name, Others)
    ;   Shown = Term
    ).

reads(Text, Term) :- catch(term_string(Term, Text), error(syntax_error(_), _), Term = refused).

:- table deepest/2.
deepest(Dict, Dict) :- \+ get_dict(inner, Dict, _).
deepest(Dict, Deepest) :- deepest(Dict.get(inner), Deepest).

count(0, Dict, Dict) :- !.
count(N, Dict, Last) :-
    Key is N mod 40,
    Next is Dict.get(Key, 0) + 1,
    M is N - 1,
    count(M, Dict.put(Key, Next), Last).

first(Dict, Key) :- Dict.Key > 1, !.

sign(Dict, Sign), Dict.n < 0 => Sign = minus.
sign(_, Sign) => Sign = plus.

greeting(Person) --> [hello, Person.name], { Person.age > 3 }.

t(reading, Terms) :-
    maplist(reads, ["a{}", "#{1:x, -3:y}", "'A b'{[]:1}", "table{mod: dynamic}", "a{k:b:c}"], Terms).
t(refused, Terms) :-
    maplist(reads, ["a{k:1,k:2}", "a{f(x):1}", "a{X:1}", "a{k:1,}", "a{k=1}", "1{k:1}", "{|words||x"], Terms).
t(writing, Texts) :-
    member(Value, [(a, b), -1, a = b, {x}, \+ a, f(t{}), "s"]),
    format(atom(Texts), "~q", [t{k: Value}]).
t(dots, Texts) :-
    member(Text, ["a.b.c", "-a.b", "2^a.f(1).g", "t{k:1}.k"]),
    term_string(Term, Text),
    format(atom(Texts), "~k ~q", [Term, Term]).
t(positions, Positions) :- term_string(_, "a{x: f(z)}", [subterm_positions(Positions)]).
t(matching, X-T-Rest) :-
    t{a: X} >:< T{a: 1, b: 2},
    _{b: 2} :< t{a: 1, b: 2},
    \+ s{} :< t{},
    select_dict(_{a: _}, t{a: 1, b: 2}, Rest).
t(changing, [A, B, C]) :-
    put_dict([a = 1, b(2), c: 3], t{a: 0}, A),
    put_dict(k, [j - 1], 2, B),
    del_dict(b, A, 2, C),
    is_dict(C, t).
t(paths, Values) :-
    Dict = t{a: u{b: 1}},
    Values = [Dict.get(a/b), Dict.get(z, none), Dict.put(a/c/d, 2)].
t(in_place, Dict) :-
    dict_create(Dict, t, [a - 1, b - 1, c - 1]),
    ( b_set_dict(a, Dict, 2), nb_set_dict(b, Dict, f(2)), nb_link_dict(c, Dict, 2), fail ; true ).
t(many_keys, Size-Sum) :-
    count(20000, t{}, Dict),
    garbage_collect,
    dict_size(Dict, Size),
    aggregate_all(sum(Value), get_dict(_, Dict, Value), Sum).
t(cut, Key) :- first(t{1: 1, 2: 2, 3: 1}, Key).
t(guard, Sign) :- member(N, [-1, 1]), sign(t{n: N}, Sign).
t(grammar, List) :- phrase(greeting(p{name: ann, age: 4}), List).
t(tabled, Dict) :- deepest(t{inner: u{inner: v{k: 1}}}, Dict).
t(waking, Seen) :- freeze(X, Seen = woken(X)), Dict = t{k: 1}, X = Dict.k.
t(caught, Key) :- catch(_ = t{a: 1}.b, error(existence_error(key, Key, _), _), true).
t(options, [A, B, Rest, Merged, Options, Text]) :-
    option(a(A), _{a: 1}),
    select_option(b(B), t{a: 1}, Rest, none),
    merge_options([b(2)], t{a: 1}, Merged),
    dict_options(t{a: 1}, Options),
    with_output_to(string(Text), write_term('a b', _{quoted: true})).
t(rows, [Keys, Filled, Rows, Slices, Joined]) :-
    Dicts = [t{a: 1}, t{a: 2, b: 3}],
    dicts_same_tag(Dicts, t),
    dicts_to_same_keys(Dicts, dict_fill(0), Filled),
    dicts_same_keys(Filled, Keys),
    dicts_to_compounds(Filled, [b, a], dict_no_fill, Rows),
    dicts_slice([b], Dicts, Slices),
    dicts_join(a, Dicts, [t{a: 1, c: 4}], Joined).
t(quotation_in_stream, [First, Second]) :-
    open_string("f({|words||a. 'b. |}). g.", In),
    read(In, First),
    read(In, Second).
t(quotation_kept, Term-Syntax) :-
    term_string(Term, "f({|other(1)||x|})", [quasi_quotations([quasi_quotation(Syntax, _, _, here)])]).
t(variable_as_functor, Term) :-
    setup_call_cleanup(set_prolog_flag(allow_variable_name_as_functor, true),
                       reads("_hidden(X, Name(X))", Term),
                       set_prolog_flag(allow_variable_name_as_functor, false)).
t(directive, Code-Text) :-
    format_predicate('Z', twice(_, _)),
    current_format_predicate(Code, _),
    format(atom(Text), "~~Z~Z", [ab]).

twice(_, Term) :- write(Term), write(Term).

main :-
    forall(t(Name, Result),
           ( shown(Result, Shown), numbervars(Shown, 0, _), format("~w: ~p~n", [Name, Shown]) )).
