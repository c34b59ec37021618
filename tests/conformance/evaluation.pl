% Checks each evaluable function at its edges, and the errors of evaluation.
e(1+2). e(1.5-2). e(3*0.5). e(1152921504606846975+1). e(-9223372036854775808-1). e(2**64-2**64).
e(2**40*2**40).
e(4/2). e(7/2). e(10**400/10**399). e(2**70/3). e(1/0). e(0/0). e(1/0.0). e(0/0.0). e(0.0/0).
e(-7//2). e(-7 div 2). e(7 div -2). e(7 mod -2). e(-7 rem 2). e(2**70 mod -7). e(-5 mod 2**70).
e(1//0). e(1 mod 0). e(1.0 mod 2). e(1 rem 2.0).
e(gcd(0,0)). e(gcd(-12,18)). e(gcd(2**70,6**40)). e(lcm(0,3)). e(lcm(-4,6)). e(gcd(1.0,2)).
e(+(1)). e(eval(1+2)). e(-(0.0)). e(-inf). e(abs(-9223372036854775808)). e(abs(-0.0)).
e(sign(-0.0)). e(sign(-(2**70))). e(sign(nan)). e(copysign(2,-0.0)). e(copysign(-2.0,1)).
e(max(1,1.0)). e(max(1.0,1)). e(min(1,1.0)). e(max(0,-0.0)). e(min(0.0,-0.0)). e(max(nan,1)).
e(min(1,nan)). e(max(2**70,1.0)).
e(2**3). e(2** -1). e(2^ -1). e(0^ -1). e(0.0** -1). e(0^0). e(0.0**0). e(2.5**0.0). e(1**2.5).
e(0**2.5). e(1.0**2). e((-1)^ -3). e((-1)^(2**70)). e((-8)**0.5). e(2.0**1024). e(3^50).
e(powm(2,100,1000000007)). e(powm(2**70,2**70,3**50)). e(powm(5,0,1)). e(powm(2,-1,3)).
e(powm(2,3,0)).
e(1<<62). e(1<<64). e(8<< -1). e(8>> -1). e(-1>>100). e(-(2**70)>>69). e((-1-2**70)>>70).
e(1>>2**70). e(1.0>>2).
e(5/\3). e(5\/3). e(5 xor 3). e(\5). e(\(2**70)). e(-1/\2**70). e(-(2**70)\/1). e(5/\1.0).
e(msb(1000)). e(msb(2**70)). e(msb(0)). e(lsb(2**70)). e(lsb(-1)). e(popcount(2**70-1)).
e(popcount(-1)). e(getbit(5,2)). e(getbit(5,200)). e(getbit(1,-1)).
e(integer(2.5)). e(round(-0.5)). e(round(0.49999999999999994)). e(truncate(-1.0e20)).
e(ceiling(2.1)). e(ceil(-2.1)). e(floor(-2.1)). e(floor(3)). e(truncate(inf)).
e(float(3)). e(float(10**400)). e(10**400+1.0). e(float_integer_part(-2.5)).
e(float_fractional_part(-2.5)). e(float_integer_part(3)). e(float_fractional_part(3)).
e(sqrt(4)). e(sqrt(-1)). e(exp(0)). e(exp(1000)). e(log(1)). e(log(0)). e(log(-1)). e(log10(1000)).
e(inf+1). e(inf-inf). e(nan+1). e(sin(inf)).
e(sin(0)). e(cos(0)). e(tan(0)). e(asin(1)). e(asin(2)). e(acos(1)). e(atan(1)). e(atan(1,0)).
e(atan2(0,-1)). e(atan2(0,0)).
e(sinh(0)). e(cosh(1000)). e(tanh(1000)). e(asinh(0)). e(acosh(1)). e(acosh(0)). e(atanh(1)).
e(erf(0)). e(erfc(0)). e(lgamma(1)). e(lgamma(0)). e(nexttoward(1,2)). e(nexttoward(0,-1)).
e(pi). e(e). e(epsilon). e(inf). e(nan). e(random(1)). e(random(0)). e(random(2**70)>>70).
e(floor(random_float)). e(sign(cputime+1)).
e("a"). e("ab"). e([a]). e([97]). e([1,2]). e([1+2]). e([0.5|b]). e([a|b]). e([]). e([_]). e(_). e(foo). e(foo(1)).
e(foo(bar)). e(_+a). e(a+_).

% Each line shows an expression, then its value or the error.
main :-
    e(Expression),
    catch(Value is Expression, error(Formal, _), Value = error(Formal)),
    numbervars(Expression-Value, 0, _),
    writeq(Expression), write(': '), writeq(Value), nl,
    fail.
main.
