:- module(calls,
          [ by_comment/2, by_mode/2, by_marks/2, by_product/2, by_properties/2, by_words/3,
            by_parts/2, overruled/2, marks/6, positive/1, halve/2, first_only/1, is_det_only/1, never/1,
            also_never/1, upto/2, some/1, undeclared/1, twice/0, done/0, word/2, same/2, loose/2,
            digits//1, join/3, show/2, shortestPath/0, (=>>)/2, 'é'/0, type/1, new/1, size/1,
            size/2, a_b/1, aB/1, query/1, a_very_long_name_that_has_more_than_forty_characters/0
          ]).

% Notations.

%! by_comment(+N:integer, -M:integer) is det.
by_comment(N, M) :- M is N + 1.

:- mode by_mode(+integer, -integer) is det.
by_mode(N, M) :- M is N + 1.

:- pred by_marks(+int, -int) + det.
by_marks(N, M) :- M is N + 1.

:- pred by_product(N, M) : int * var => int * int + det.
by_product(N, M) :- M is N + 1.

:- pred by_properties(N, M) : (int(N), var(M)) => int(M) + (is_det, not_fails) # "@var{M} is next.".
by_properties(N, M) :- M is N + 1.

:- pred by_words(in(int), out(int), go(int)) + det.
by_words(N, M, N) :- M is N + 1.

:- calls by_parts(N, M) : (int(N), var(M)).
:- success by_parts(N, M) : (int(N), var(M)) => int(M).
:- comp by_parts/2 + det.
by_parts(N, M) :- M is N + 1.

%! overruled(+N:integer, -M:integer) is nondet.
:- pred overruled(+int, -int) + det.
overruled(N, M) :- M is N + 1.

%! marks(++A:integer, @B:integer, :Goal, !C:integer, --Sum:integer, -Count:integer) is det.
marks(A, B, Goal, C, Sum, 3) :- call(Goal), Sum is A + B + C.

% Answers.

%! positive(+N:integer) is semidet.
positive(N) :- N > 0.

%! halve(+N:integer, -Half:integer) is semidet.
halve(N, Half) :- N mod 2 =:= 0, Half is N // 2.

%! first_only(-N:integer) is det.
first_only(N) :- between(1, 3, N).

:- pred is_det_only(-int) + is_det.
is_det_only(1).

%! never(-N:integer) is det.
never(N) :- between(1, 0, N).

:- pred also_never(-int) + fails.
also_never(N) :- between(1, 0, N).

%! upto(+Limit:integer, -N:integer) is nondet.
upto(Limit, N) :- between(1, Limit, N).

%! some(-N:integer) is multi.
some(1).
some(2).

:- mode undeclared(-integer).
undeclared(1).

%! twice is nondet.
twice.
twice.

%! done is det.
done.

% Arguments that go either way.

%! word(?English:atom, ?Number:integer) is nondet.
word(one, 1).
word(two, 2).

%! same(?X, ?Y) is semidet.
same(X, X).

loose(1, one).
loose(2, two).

%! digits(-Digits:codes)// is det.
digits([D|Ds]) --> [D], { code_type(D, digit) }, !, digits(Ds).
digits([]) --> [].

% Names.

%! join(+Front:list(integer), +Back:list(integer), -Whole:list(integer)) is det.
%! join(-Front:list(integer), -Back:list(integer), +Whole:list(integer)) is multi.
%! join(?Front:list(integer), +Back:list(integer), +Whole:list(integer)) is semidet.
join(Front, Back, Whole) :- append(Front, Back, Whole).

:- pred show(+int, -atm) + det.
:- pred show(+flt, -atm) + det.
show(Number, Atom) :- format(atom(Atom), "~w", [Number]).

%! shortestPath is semidet.
shortestPath.

:- pred '=>>'(+int, -int) + det.
=>>(X, X).

:- pred 'é' + det.
'é'.

%! type(-Type:atom) is det.
type(keyword).

%! new(+Self:integer) is semidet.
new(1).

%! size(-Size:integer) is det.
size(0).

%! size(+List:list(integer), -Size:integer) is det.
size(List, Size) :- length(List, Size).

%! a_b(-N:integer) is det.
a_b(1).

%! aB(-N:integer) is det.
aB(2).

%! query(-N:integer) is det.
query(7).

%! a_very_long_name_that_has_more_than_forty_characters is det.
a_very_long_name_that_has_more_than_forty_characters.
