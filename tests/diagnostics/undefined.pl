% A call of something that is not defined, with and without a likely meaning.
greeting(hello).

main :-
    greetnig(Word),
    greeting(Word, loudly),
    lenght([Word], _),
    nothing_like_it.
