:- dynamic stock/1.
:- multifile hook/1.
:- flag(readings, N, N + 1).
twice(a).
twice(b).
stock(loaded).
hook(read_twice).
