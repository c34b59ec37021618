% Checks the arithmetic in which ISO differs from SWI-Prolog.
e(4/2). e(7/2). e(1/0). e(5**3). e(2** -1). e(0**0). e(2.0**0). e(2^3). e(2.0^2). e(0^0). e(1^ -1).
e(-7//2). e(-7 div 2). e(7 mod -2). e(1 mod 0). e(1.0 mod 2).
e(floor(-0.5)). e(ceiling(0.5)). e(round(7.5)). e(round(-0.75)). e(truncate(-1.5)). e(floor(3)).
e(float_integer_part(3)). e(float_fractional_part(2.5)).
e(_). e(foo). e([]). e(foo+1). e(1+_). e("a").

% Each line shows an expression, then its value or the error.
main :-
    e(Expression),
    catch(Value is Expression, error(Formal, _), Value = error(Formal)),
    numbervars(Expression-Value, 0, _),
    writeq(Expression), write(': '), writeq(Value), nl,
    fail.
main.
