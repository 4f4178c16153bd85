\\ The PARI/GP baselines for primality. Reading the integers is not timed.

is_bn_seed(u) =
{
    ispseudoprime(36*u^4 + 36*u^3 + 24*u^2 + 6*u + 1) && ispseudoprime(36*u^4 + 36*u^3 + 18*u^2 + 6*u + 1);
}

is_bls12_seed(x) =
{
    x % 3 == 1 && ispseudoprime((x - 1)^2 * (x^4 - x^2 + 1)/3 + x) && ispseudoprime(x^4 - x^2 + 1);
}

\\ Prints the integers in a file that pass a test, then the milliseconds that the tests took.
measure(test, file) =
{
    my(inputs = readvec(file), start = getwalltime(), passing = select(test, inputs));
    my(elapsed = getwalltime() - start);
    foreach(passing, n, print(n));
    print(elapsed);
}
