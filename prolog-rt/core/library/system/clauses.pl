% Clauses by their number and as they were written, their properties, and removing wrappers.

:- module('$clauses',
          [ clause_property/2, nth_clause/3, rule/2, rule/3, unwrap_predicate/2,
            copy_predicate_clauses/2
          ]).

:- meta_predicate
    nth_clause(:, ?, ?), rule(:, ?), rule(:, ?, ?), unwrap_predicate(:, ?),
    copy_predicate_clauses(:, :).

%!  clause_property(+Reference, ?Property) is nondet.
%   The clause has a `line_count(Line)`, `file(Path)`, `source(Path)`, `predicate(Indicator)` and
%   `module(Module)`, and may be a `fact` or `erased`.
clause_property(Reference, Property) :-
    '$clause_properties'(Reference, Properties),
    (   var(Property)
    ->  member(Stored, Properties),
        absolute(Stored, Property)
    ;   functor(Property, Name, Arity),
        functor(Stored, Name, Arity),
        memberchk(Stored, Properties),
        absolute(Stored, Absolute),
        Property = Absolute
    ).

absolute(file(Name), file(Path)) :- !, absolute_file_name(Name, Path).
absolute(source(Name), source(Path)) :- !, absolute_file_name(Name, Path).
absolute(Property, Property).

%!  nth_clause(:Head, ?Number, ?Reference) is nondet.
%   Reference stands for the clause with this Number, from 1, of the predicate.
nth_clause(Qualified, Number, Reference) :-
    strip_module(Qualified, Module, Head),
    (   nonvar(Reference)
    ->  clause(Module:Found, _, Reference),
        strip_module(Module:Found, Owner, Plain),
        once(numbered_clause(Owner:Plain, General, Number, Reference)),
        ( Owner == Module -> Head = General ; Head = Owner:General )
    ;   must_be(callable, Head),
        \+ predicate_property(Module:Head, built_in),
        numbered_clause(Module:Head, _, Number, Reference)
    ).

numbered_clause(Module:Head, General, Number, Reference) :-
    functor(Head, Name, Arity),
    functor(General, Name, Arity),
    findall(Each, clause(Module:General, _, Each), References),
    nth1(Number, References, Reference).

%!  rule(:Head, -Rule) is nondet.
%!  rule(:Head, -Rule, ?Reference) is nondet.
%   Rule is a fact, a clause or a `=>` rule of the predicate that Head names, as it was written.
rule(Head, Rule) :-
    rule(Head, Rule, _).

rule(Qualified, Rule, Reference) :-
    strip_module(Qualified, Context, Head),
    (   var(Reference)
    ->  must_be(callable, Head),
        functor(Head, Name, Arity),
        functor(General, Name, Arity),
        clause(Context:General, _, Reference)
    ;   true
    ),
    '$rule'(Reference, Module, Written),
    ( Module == Context -> Rule = Written ; Rule = Module:Written ).

%!  unwrap_predicate(:Indicator, ?Name) is semidet.
%   Removes the outermost wrapper with this Name from a predicate, which a head may also name.
unwrap_predicate(Qualified, Name) :-
    strip_module(Qualified, Module, Predicate),
    (   nonvar(Predicate),
        ( Predicate = _/_ ; Predicate = _//_ )
    ->  pi_head(Module:Predicate, Head)
    ;   Head = Module:Predicate
    ),
    '$wrappers'(Head, Wrappers),
    member(wrapper(Name, _, _, _), Wrappers),
    \+ sub_atom(Name, 0, _, _, $),
    !,
    '$unwrap_predicate'(Head, Name).

%!  copy_predicate_clauses(:From, :To) is det.
%   Adds the clauses of one predicate to another of the same arity, which is or becomes dynamic.
copy_predicate_clauses(From, To) :-
    indicated_head(From, Source:Head),
    indicated_head(To, Target:Copy),
    Head =.. [_|Arguments],
    (   Copy =.. [_|Arguments]
    ->  true
    ;   strip_module(To, _, Indicator),
        domain_error(same_arity, Indicator)
    ),
    (   predicate_property(Target:Copy, defined)
    ->  true
    ;   retractall(Target:Copy)
    ),
    forall(clause(Source:Head, Body), assertz(Source:(Target:Copy :- Body))).

indicated_head(Qualified, Module:Head) :-
    strip_module(Qualified, Context, Indicator),
    must_be(ground, Indicator),
    (   ( Indicator = _/_ ; Indicator = _//_ )
    ->  pi_head(Context:Indicator, Found),
        strip_module(Found, Module, Head)
    ;   type_error(predicate_indicator, Indicator)
    ).
