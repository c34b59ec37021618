% Finding the names that a mistyped one may have meant.

:- module('$spelling', [dwim_match/2, dwim_match/3, dwim_predicate/2]).

:- meta_predicate dwim_predicate(:, -).

%!  dwim_match(+Name1, +Name2) is semidet.
%!  dwim_match(+Name1, +Name2, -Difference) is semidet.
%   The names are `equal`, or differ by a `mismatched_char`, an `inserted_char`, a
%   `transposed_char`, in how their words are `separated`, or by a `transposed_word`.
dwim_match(Name1, Name2) :-
    dwim_match(Name1, Name2, _).

dwim_match(Name1, Name2, Difference) :-
    atomic(Name1),
    atomic(Name2),
    atom_chars(Name1, Chars1),
    atom_chars(Name2, Chars2),
    once(difference(Chars1, Chars2, Found)),
    Difference = Found.

difference(Chars, Chars, equal).
difference(Chars1, Chars2, Difference) :-
    % Any two short names are nearly the same.
    ( Chars1 = [_, _, _|_], Chars2 = [_, _, _|_] -> true ),
    (   after_common_start(Chars1, Chars2, Rest1, Rest2),
        slip(Rest1, Rest2, Difference)
    ;   words(Chars1, Words1),
        words(Chars2, Words2),
        other_words(Words1, Words2, Difference)
    ).

after_common_start(Items1, Items2, Rest1, Rest2) :-
    (   Items1 = [Item|Later1],
        Items2 = [Item|Later2]
    ->  after_common_start(Later1, Later2, Rest1, Rest2)
    ;   Rest1 = Items1,
        Rest2 = Items2
    ).

slip([_|Rest], [_|Rest], mismatched_char).
slip([A, B|Rest], [B, A|Rest], transposed_char).
slip([_|Rest], Rest, inserted_char).
slip(Rest, [_|Rest], inserted_char).

other_words(Words1, Words2, separated) :-
    append(Words1, Letters),
    append(Words2, Letters).
other_words(Words1, Words2, transposed_word) :-
    after_common_start(Words1, Words2, [A, B|Rest], [B, A|Rest]).

% A word ends at a mark or before a capital, and is given in small letters.
words(Chars, [Word|Words]) :-
    word(Chars, Word, Rest),
    ( Rest == [] -> Words = [] ; words(Rest, Words) ).

word([], [], []).
word([Char|Chars], Word, Rest) :-
    (   memberchk(Char, ['_', -, ' '])
    ->  Word = [],
        Rest = Chars
    ;   downcase_atom(Char, Small),
        Word = [Small|Letters],
        (   Small == Char,
            Chars = [Next|_],
            char_type(Next, upper)
        ->  Letters = [],
            Rest = Chars
        ;   word(Chars, Letters, Rest)
        )
    ).

%!  dwim_predicate(:Goal, -Meant) is nondet.
%   Meant is `Module:Head` for a predicate whose name is near that of Goal. One with the same name
%   may have any arity.
dwim_predicate(Qualified, Module:Head) :-
    strip_module(Qualified, Module, Goal),
    ( var(Goal) -> true ; callable(Goal) ),
    current_predicate(Module:Meant/Count),
    (   var(Goal)
    ->  true
    ;   functor(Goal, Name, Arity),
        ( Name == Meant -> true ; Arity =:= Count, dwim_match(Name, Meant) )
    ),
    functor(Head, Meant, Count).
