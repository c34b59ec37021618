% Here `undefined` is a name like any other.

main :-
    Goal = undefined,
    catch(Goal, error(Formal, _), true),
    writeq(Formal), nl.
