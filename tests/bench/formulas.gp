\\ The PARI/GP baseline for a formula. Reading the integers and printing the results are not timed.

bn_field(x) = 36*x^4 + 36*x^3 + 24*x^2 + 6*x + 1;

\\ Prints the value of a function at each integer in a file, then the milliseconds that those took.
measure(formula, file) =
{
    my(inputs = readvec(file), start = getwalltime(), values = apply(formula, inputs));
    my(elapsed = getwalltime() - start);
    foreach(values, n, print(n));
    print(elapsed);
}
