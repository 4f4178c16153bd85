\\ The integers in [2^t, 2^(t+1)) of weight at most k, for k = 3 or 4, by a loop for each NAF digit.
\\ The second digit's sign follows from the first, so nothing is made that must be thrown away.
sparse(t, k) =
{
    my(found = List([2^t]), x, y);
    for (high = 0, 1,
        for (a = 0, t + high - 2,
            x = 2^(t + high) + (1 - 2 * high) * 2^a;
            listput(found, x);
            for (b = 0, a - 2, forstep (s = -1, 1, 2,
                y = x + (s << b);
                listput(found, y);
                if (k > 3, for (c = 0, b - 2, listput(found, y + (1 << c)); listput(found, y - (1 << c))))))));
    vecsort(Vec(found));
}

\\ Prints the list, then the milliseconds that it took.
measure(t, k) =
{
    my(start = getwalltime(), list = sparse(t, k), time = getwalltime() - start);
    for (j = 1, #list, print(list[j]));
    print(time);
}
