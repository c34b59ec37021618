% Runs a table of `Goal raises Error`, in either dialect, and prints each row that does not hold.
%
% A goal becomes a clause body, so that translating the table compiles it. It finds the text streams
% `in` and `out` open and current, and the binary streams `bytes_in` and `bytes_out` open.

:- op(1150, xfx, raises).
:- dynamic(d/1).
:- discontiguous(row/3).

term_expansion((Goal raises Error), [row(Goal, Error, Name), (Name :- Goal)]) :-
    source_location(_, Line),
    atomic_list_concat([line, Line], '_', Name).

fixed(1).

main :-
    open('in.txt', write, Sample), write(Sample, 'abc. def. g h. '), close(Sample),
    forall(row(Goal, Error, Name), check(Goal, Error, Name)),
    findall(Name, row(_, _, Name), Names),
    length(Names, Count),
    write(Count), write(' rows'), nl.

check(Goal, Error, Name) :-
    setup_call_cleanup(open_streams, outcome(Name, Outcome), close_streams),
    (   subsumes_term(Error, Outcome)
    ->  true
    ;   writeq(Goal), write(' gave '), writeq(Outcome), nl
    ).

outcome(Name, Outcome) :-
    catch(( call(Name) -> Outcome = true ; Outcome = false ), error(Outcome, _), true).

open_streams :-
    open('in.txt', read, _, [alias(in), eof_action(error)]),
    open('in.txt', read, _, [alias(bytes_in), type(binary)]),
    open('out.txt', write, _, [alias(out)]),
    open('out.bin', write, _, [alias(bytes_out), type(binary)]),
    set_input(in),
    set_output(out).

close_streams :-
    set_input(user_input),
    set_output(user_output),
    forall(member(Alias, [in, out, bytes_in, bytes_out]), catch(close(Alias), _, true)).
