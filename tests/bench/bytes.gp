\\ The PARI/GP baseline: a product of byte matrices, from decimal text to decimal text.

BYTE = vector(256, b, vecprod([if(bittest(b - 1, 8 - k), [1, 0; 1, 1], [1, 1; 0, 1]) | k <- [1..8]]));
stern(n) = vecprod([BYTE[b + 1] | b <- digits(n, 256)])[2, 1];
bsd_count(n, i) = stern(2^i - n);

\\ Prints f of each line of a file, then the milliseconds that it took.
measure(f, file) =
{
    my(inputs = readstr(file), outputs, start = getwalltime());
    outputs = [Str(f(eval(s))) | s <- inputs];
    my(elapsed = getwalltime() - start);
    foreach(outputs, s, print(s));
    print(elapsed);
}
