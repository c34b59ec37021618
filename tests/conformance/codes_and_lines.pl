% Checks library(ctypes), library(codesio) and library(strings).
:- use_module(library(ctypes)).
:- use_module(library(codesio)).
:- use_module(library(strings)).

t(classes, Class-Members) :-
    member(Class, [is_alnum, is_alpha, is_ascii, is_cntrl, is_csym, is_csymf, is_digit, is_graph,
                   is_lower, is_upper, is_period, is_print, is_punct, is_quote, is_space, is_white,
                   is_endline, is_newline, is_newpage, is_endfile]),
    include(Class, `aZ5_ .'\n\t\f`, Codes),
    atom_codes(Members, Codes).
t(digit_in_base, W) :- member(C, `7fFg`), is_digit(C, 16, W).
t(paren, C) :- is_paren(0'[, C).
t(cases, [A, B, C, D]) :- to_lower(0'A, A), to_upper(0'a, B), to_upper(0'1, C), upper_lower(0'Q, D).
t(split_lines, Ls) :- member(S, ["a\nb", "a\r\n\nb\n", ""]), string_lines(S, Ls).
t(join_lines, S) :- string_lines(S, ["a", "b"]).
t(writing, A) :-
    (   format_to_codes('~a!', [x], Cs)
    ;   with_output_to_codes(write(y), Cs)
    ;   write_to_codes('A b', Cs)
    ;   write_term_to_codes('A b', Cs, [quoted(true)])
    ),
    atom_codes(A, Cs).
t(reading, T) :-
    (   read_from_codes(`f(X, X).`, T)
    ;   read_term_from_codes(`g(Y).`, _, [variable_names(T)])
    ;   open_codes_stream(`h.`, S), read(S, T)
    ).

% Each line shows the label, any side effects, then all answers or the error.
main :-
    findall(Label, clause(t(Label, _), _), Labels),
    forall(member(Label, Labels), show(Label)).

show(Label) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term_nat(Rs, Copy), numbervars(Copy, 0, _),
    writeq(Copy), nl.
