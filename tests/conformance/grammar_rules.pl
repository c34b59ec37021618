% Checks the translation of grammar rules, and phrase/2,3.
empty --> [].
text --> "ab", [0'c].
peek(X), [X] --> [X].
swap, [b] --> [a].
not_a --> \+ [a].
either(X) --> ( [a] -> { X = a } ; [b] *-> { X = b } | { X = none } ).
committed(1) --> [a], !.
committed(2) --> [a].
cut_in_braces(X) --> { member(X, [1, 2]), ! }.
cut_in_braces(3) --> [].
apply_to(G, X) --> call(G, X).
any(Body) --> Body.
item(X, [X|Rest], Rest).
steadfast --> !, [].
steadfast --> [_].

t(empty, R) :- phrase(empty, [x], R).
t(string_literal, L) :- phrase(text, L).
t(push_back, X-R) :- phrase(peek(X), [a, b], R) ; phrase(swap, [a, c], R).
t(negation, R) :- phrase(not_a, [b], R) ; phrase(not_a, [a], R).
t(conditions, X) :- member(L, [[a], [b], []]), phrase(either(X), L).
t(cut, X) :- phrase(committed(X), [a]).
t(cut_in_braces, X) :- phrase(cut_in_braces(X), []).
t(cut_is_steadfast, yes) :- phrase(steadfast, [x]).
t(call, X) :- phrase(apply_to(item, X), [q]).
t(variable_body, L) :- phrase(any(([a], ([b] ; [c]))), L).
t(cut_is_local_to_phrase, X) :- member(X, [1, 2]), phrase(!, []).
t(qualified_body, L) :- phrase(user:([x], empty), L).
t(unbound_body, _) :- phrase(_, []).
t(number_body, _) :- phrase((empty, 1), []).
t(not_a_list, _) :- phrase(empty, foo).
t(rest_not_a_list, _) :- phrase(empty, [], foo).
t(list_as_head, C) :- dcg_translate_rule(([a] --> b), C).
t(unbound_head, C) :- dcg_translate_rule((_ --> b), C).
t(translated, C) :- dcg_translate_rule((a(X) --> b(X), c), C).
t(long_body, N) :-
    numlist(1, 20000, Items), foldl([I, B, (B, [I])]>>true, Items, [], Body),
    phrase(Body, List), length(List, N).

main :- forall(clause_label(Label), run(Label)).

% Each line shows the label, any side effects, then all answers or the error.
run(Label) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term(Rs, Copy, _), numbervars(Copy, 0, _),
    writeq(Copy), nl.

clause_label(Label) :- clause(t(Label, _), _).
