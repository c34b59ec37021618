% Checks arithmetic on rational numbers, and how they are read and written.
e(2r4). e(4r2). e(-1r3). e(1 rdiv 3). e(2 rdiv -4). e(1 rdiv 0). e(1.0 rdiv 2). e(1r3 rdiv 2r3).
e(1r100000000000000000000000).
e(1r3+1r6). e(1r3+2r3). e(1- -1r2). e(1r3*3). e(1r2/2). e(2/1r2). e(1r2/0). e(1r3+0.5).
e(abs(-1r2)). e(sign(-1r2)). e(max(1r2,1r3)). e(min(1r2,0.25)). e(1r2 mod 2).
e(1r2**2). e(-2r3** -3). e(4**1r2). e(2**1r2). e(-8**2r3). e(8** -1r3). e(4r9**1r2). e(-4**1r2).
e(-8.0**1r3). e(0** -1r2).
e(round(5r2)). e(round(-5r2)). e(integer(7r3)). e(truncate(-7r2)). e(floor(-7r2)). e(ceiling(7r2)).
e(ceiling(-1r3)). e(float(1r3)). e(float_integer_part(7r2)). e(float_fractional_part(-7r2)).
e(rational(0.25)). e(rational(0.1)). e(rational(inf)). e(rationalize(0.1)).
e(rationalize(-3.14159)). e(rationalize(nan)). e(numerator(-2r6)). e(denominator(4)).
e(numerator(1.5)).

% Each line shows an expression, then its value or the error.
main :-
    e(Expression),
    catch(Value is Expression, error(Formal, _), Value = error(Formal)),
    numbervars(Expression-Value, 0, _),
    writeq(Expression), write(': '), writeq(Value), nl,
    fail.
main.
