:- regtype level/1.
level(low).
level(high).

%! greeting(+Level:level, -Text:string) is det.
greeting(Level, Text) :- said(Level, Text).

%! half(+N:integer, -Half:float) is det.
half(N, Half) :- Half is N / 2.

main :- throw(not_for_a_library).
