% Parsing files with grammar rules. The input is read in full before the parse starts.

:- module(pure_input,
          [ phrase_from_file/2,
            phrase_from_file/3,
            phrase_from_stream/2,
            stream_to_lazy_list/2
          ]).

:- meta_predicate
    phrase_from_file(//, +),
    phrase_from_file(//, +, +),
    phrase_from_stream(//, +).

%! phrase_from_file(:Grammar, +File) is nondet.
%  Grammar describes the codes of File.
phrase_from_file(Grammar, File) :-
    phrase_from_file(Grammar, File, []).

%! phrase_from_file(:Grammar, +File, +Options) is nondet.
%  As phrase_from_file/2, with the options of open/4.
phrase_from_file(Grammar, File, Options) :-
    read_file_to_codes(File, Codes, Options),
    phrase(Grammar, Codes).

%! phrase_from_stream(:Grammar, +Stream) is nondet.
%  Grammar describes the codes that are left in Stream.
phrase_from_stream(Grammar, Stream) :-
    read_stream_to_codes(Stream, Codes),
    phrase(Grammar, Codes).

%! stream_to_lazy_list(+Stream, -Codes) is det.
%  Codes is what is left in Stream. Each block is read when it is first needed, and only once.
stream_to_lazy_list(Stream, Codes) :-
    functor(Block, block, 1),
    freeze(Codes, next_block(Stream, Block, Codes)).

% The block keeps its text, and the next block, through backtracking.
next_block(Stream, Block, Codes) :-
    (   arg(1, Block, Unread),
        var(Unread)
    ->  read_string(Stream, 4096, Read),
        '$nb_setarg'(1, Block, Read-block(_))
    ;   true
    ),
    arg(1, Block, Text-Next),
    (   Text == ""
    ->  Codes = []
    ;   format(codes(Codes0, Rest), '~s', [Text]),
        freeze(Rest, next_block(Stream, Next, Rest)),
        Codes = Codes0
    ).
