% Checks writing, reading and editing files that are kept in memory.
:- use_module(library(memfile)).
:- include(parts/answers).

put(File, Mode, Options, Text) :-
    setup_call_cleanup(open_memory_file(File, Mode, Out, Options), write(Out, Text), close(Out)).
holding(Text, File) :- new_memory_file(File), put(File, write, [], Text).

t(M-A) :- member(M, [write, append, update, insert]), holding(abcd, F), put(F, M, [], xy), memory_file_to_atom(F, A).
t(N-B-C-S) :- holding('\u00e9\nb', F), size_memory_file(F, N), size_memory_file(F, B, octet),
    memory_file_to_codes(F, C, octet), memory_file_to_string(F, S).
t(A) :- new_memory_file(F), put(F, write, [encoding(octet)], '\xC3\\xA9\'), ( memory_file_to_atom(F, A) ; memory_file_to_atom(F, A, utf8) ).
t(T-C) :- holding('f(x). ', F), open_memory_file(F, read, In), read(In, T), close(In), memory_file_to_codes(F, C).
t(S) :- holding('\u00e9bc', F), insert_memory_file(F, 1, xy), delete_memory_file(F, 2, 2), delete_memory_file(F, 2, 9), memory_file_to_string(F, S).
t(A-S-O-L-C) :- holding('xy\nb', F), memory_file_substring(F, 1, 2, A, S), memory_file_line_position(F, 2, 0, O),
    memory_file_line_position(F, L, C, 4).
t(N-C) :- atom_to_memory_file('\u00e9', F), size_memory_file(F, N, octet), open_memory_file(F, read, In), get_code(In, C), close(In).
t(Action) :- atom_to_memory_file(a, F), raised(open_memory_file(F, write, _), permission_error(Action, _, _)).
t(Action) :- new_memory_file(F), open_memory_file(F, write, _),
    member(G, [memory_file_to_atom(F, _), open_memory_file(F, read, _)]), raised(G, permission_error(Action, _, _)).
t(Kind) :- holding(a, F), free_memory_file(F), raised(size_memory_file(F, _), permission_error(_, Kind, _)).
t(E) :- holding(a, F), member(G, [size_memory_file(a, _), open_memory_file(F, foo, _), insert_memory_file(F, 9, a)]), raised(G, E).
