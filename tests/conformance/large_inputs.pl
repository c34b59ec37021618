% Single calls that could take quadratic time, or run past the limits.
:- use_module(library(clpfd)).

show(Name, Goal) :-
    catch(( \+ \+ Goal -> Outcome = true ; Outcome = false ), error(Outcome, _), true),
    writeln(Name: Outcome).

is_stopped(Goal) :- call_with_inference_limit(Goal, 2000, inference_limit_exceeded).

doubled(0, 1) :- !.
doubled(Depth, Half + Half) :- Less is Depth - 1, doubled(Less, Half).

repeated(Count, Start, Piece, End, Text) :-
    findall(Piece, between(1, Count, _), Pieces),
    append([Start|Pieces], [End], All),
    atomic_list_concat(All, Text).

read_from(Text, Term, Options) :- open_string(Text, Stream), read_term(Stream, Term, Options).

task(Start, task(Start, 1, _, 1, _)).

main :-
    show(element, ( findall(Bit, ( between(1, 40000, I), Bit is I mod 2 ), Bits), element(X, Bits, 1), fd_size(X, 20000) )),
    show(different, ( numlist(1, 100000, L), X in 0..100000, all_different([X|L]), X == 0 )),
    show(not_different, ( X is 2 ** 70, Y is 2 ** 70, all_different([X, 1, _, Y]) )),
    show(wide_domain, ( Y is 2 ** 60 - 9, Z is -Y, X in Z.. -1 \/ 1..Y, fd_size(X, N), N =:= 2 * Y )),
    show(long_matching, ( length(L, 600), L ins 1..599, is_stopped(all_distinct(L)) )),
    show(long_circuit, ( length(L, 600), is_stopped('$fd_global'(circuit, L)) )),
    show(long_schedule, ( numlist(1, 600, L), maplist(task, [_|L], Tasks), findall(P, ( member(task(S, D, _, U, _), Tasks), member(P, [S, D, U]) ), Parts),
                          is_stopped('$fd_global'(cumulative, [1|Parts])) )),
    show(long_skip, ( format(string(Text), "~*c", [4000000, 0'a]), open_string(Text, S), is_stopped(skip(S, b)) )),
    show(quotes, ( repeated(100000, '\'', 'a\\\'. ', '\'. ', Text), read_from(Text, X, []), atom_length(X, 400000) )),
    show(slashes, ( repeated(100000, '/* ', 'a/b. ', '*/ x. ', Text), read_from(Text, x, []) )),
    show(comments, ( repeated(50000, '', '/* a */\n', 'x. ', Text), read_from(Text, x, [comments(L)]),
                     last(L, Place-_), stream_position_data(line_count, Place, 50000) )),
    show(sleep, ( X is nan, sleep(X) )),
    show(no_break_space, atom_number('\u00A01', _)),
    show(deep_cycle, ( X = X + 1, write_length(X, N, [max_length(4000000000)]), N < 100 )),
    set_prolog_flag(stack_limit, 4000000),
    show(long_text, ( format(atom(Text), "f(X, \"~*c\")", [500000, 0'a]), atom_to_term(Text, _, [_]) )),
    show(shared_expression, ( doubled(60, X), _ is X )),
    show(waiting_values, ( length(L, 100), foldl([_, Rest, Rest * 0 + (1 << 2000000)]>>true, L, 0, X), _ is X )),
    show(large_matching, ( length(L, 2000), L ins 1..1999, all_distinct(L) )),
    show(endless_bytes, with_output_to(string(_), ( current_output(S), set_stream(S, encoding(octet)), repeat, put_byte(S, 0), fail ))).
