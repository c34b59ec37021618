% Nonterminals that take nonterminals.

:- module(dcg_high_order,
          [foreach//2, foreach//3, optional//2, sequence//2, sequence//3, sequence//5]).

:- meta_predicate
    foreach(0, //, ?, ?), foreach(0, //, //, ?, ?), optional(//, //, ?, ?), sequence(3, ?, ?, ?),
    sequence(3, //, ?, ?, ?), sequence(//, 3, //, //, ?, ?, ?).

%!  sequence(:Element, ?List)// is nondet.
%   Element for each of List, longest first.
sequence(Element, List) --> elements(List, Element).

elements([X|Xs], Element) --> call(Element, X), elements(Xs, Element).
elements([], _) --> [].

%!  sequence(:Element, :Separator, ?List)// is nondet.
%   Element for each of List, with Separator in between. A separator commits to another element.
sequence(Element, Separator, List) -->
    (   { List = [X|Xs] },
        call(Element, X)
    *-> separated(Xs, Element, Separator)
    ;   { List = [] }
    ).

separated(List, Element, Separator) -->
    (   { List = [X|Xs] },
        call_dcg(Separator)
    ->  call(Element, X),
        separated(Xs, Element, Separator)
    ;   { List = [] }
    ).

%!  sequence(:Start, :Element, :Separator, :End, ?List)// is semidet.
%   The first match of sequence//3 between Start and End.
sequence(Start, Element, Separator, End, List) -->
    call_dcg(Start),
    sequence(Element, Separator, List),
    call_dcg(End),
    !.

%!  optional(:Match, :Default)// is nondet.
%   Match, or else Default.
optional(Match, Default) --> ( call_dcg(Match) -> [] ; call_dcg(Default) ).

%!  foreach(:Generator, :Element)// is nondet.
%   Element for each solution of Generator.
foreach(Generator, Element) --> foreach(Generator, Element, []).

%!  foreach(:Generator, :Element, :Separator)// is nondet.
%   Element for each solution of Generator, with Separator in between.
foreach(Generator, Element, Separator) -->
    { '$instances'(Generator, Element, Bodies) },
    sequence(call_dcg, Separator, Bodies).
