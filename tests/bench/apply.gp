\\ Prints the result of a function for each integer in a file, then the milliseconds that it took.
measure(f, file) =
{
    my(inputs = readvec(file), start = getwalltime(), results = apply(f, inputs));
    my(elapsed = getwalltime() - start);
    foreach(results, n, print(n));
    print(elapsed);
}
