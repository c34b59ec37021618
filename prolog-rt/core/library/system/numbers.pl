% Relations on numbers that are defined by arithmetic.

:- module('$numbers', [abs/2, truncate/2, bounded_number/3, float_parts/4]).

%!  abs(+Number, -Magnitude) is det.
%   Magnitude is the absolute value of Number.
abs(Number, Magnitude) :-
    Magnitude is abs(Number).

%!  truncate(+Number, -Integer) is det.
%   Integer is Number without its fraction.
truncate(Number, Integer) :-
    Integer is truncate(Number).

%!  bounded_number(-Low, -High, +Number) is semidet.
%   Low and High are the neighbours of Number: integers for an integer, and floats otherwise.
bounded_number(Low, High, Number) :-
    (   integer(Number)
    ->  Low is Number - 1,
        High is Number + 1
    ;   abs(Number) < inf,
        Low is nexttoward(Number, -inf),
        High is nexttoward(Number, inf)
    ).

%!  float_parts(+Float, ?Mantissa, ?Base, ?Exponent) is det.
%   Float is Mantissa * Base^Exponent, where Base is 2 and Mantissa is zero or from 0.5 to below 1.
float_parts(Float, Mantissa, 2, Exponent) :-
    must_be(float, Float),
    (   Float =:= 0
    ->  Mantissa = Float,
        Exponent = 0
    ;   Exact is rational(Float),
        Exponent is msb(abs(numerator(Exact))) - msb(denominator(Exact)) + 1,
        Mantissa is float(Exact * (1 rdiv 2) ^ Exponent)
    ).
