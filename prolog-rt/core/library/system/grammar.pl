% Running grammar bodies.

:- module('$grammar', [phrase/2, phrase/3, call_dcg/3, dcg_translate_rule/4]).

:- meta_predicate phrase(//, ?), phrase(//, ?, ?), call_dcg(//, ?, ?).

%!  phrase(:Body, ?List) is nondet.
%   The grammar body describes List.
phrase(Body, List) :-
    '$check_phrase_list'(List),
    call_dcg(Body, List, []).

%!  phrase(:Body, ?List, ?Rest) is nondet.
%   The grammar body describes List up to Rest.
phrase(Body, List, Rest) :-
    '$check_phrase_list'(List),
    '$check_phrase_list'(Rest),
    call_dcg(Body, List, Rest).

%!  call_dcg(:Body, ?State0, ?State) is nondet.
%   As phrase/3, for states that need not be lists.
call_dcg(Body, State0, State) :-
    (   '$is_nonterminal'(Body)
    ->  call(Body, State0, State)
    ;   '$grammar_body'(Body, Start, End, Goal),
        Start = State0,
        End = State,
        call(Goal)
    ).

%!  dcg_translate_rule(+Rule, ?Position0, -Clause, -Position) is det.
%   As dcg_translate_rule/2. The positions of the clause are left unknown.
dcg_translate_rule(Rule, _, Clause, _) :-
    dcg_translate_rule(Rule, Clause).
