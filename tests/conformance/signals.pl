% Looking at the signals that wait, dropping them, and holding them back.

:- dynamic seen/1.

note(Name) :- assertz(seen(Name)).

settle :- forall(between(1, 3, _), sleep(0.001)).

show(Label) :-
    settle,
    findall(Name, retract(seen(Name)), Names),
    writeln(Label-Names).

main :-
    thread_self(Me),
    sig_pending(None),
    sig_remove(_, Nothing),
    writeln(None-Nothing),
    sig_atomic(( forall(member(Name, [a, b, c]), thread_signal(Me, note(Name))),
                 sig_pending(All),
                 sig_remove(note(b), Removed),
                 sig_pending(Left)
               )),
    writeln(All-Removed-Left),
    show(removed),
    sig_block(note(d)),
    thread_signal(Me, note(d)),
    thread_signal(Me, note(e)),
    show(blocked),
    sig_unblock(note(d)),
    show(unblocked).
