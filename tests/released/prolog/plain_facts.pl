rated(ann, low).
rated(bob, high(2)).

%! quoted(-Term) is det.
quoted("ab").
