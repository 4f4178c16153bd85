\\ The PARI/GP baseline for the first position of a value in Stern's sequence.

\\ Returns the index of a fraction in the Calkin-Wilf tree, given its continued fraction.
index_of(terms) =
{
    my(n = 0, bits = 0);
    terms[#terms]--;
    for (k = 1, #terms,
        if (k % 2, n += (2^terms[k] - 1) << bits);
        bits += terms[k]);
    n + 2^bits;
}

\\ The odd positions of v are the indices of the fractions v/q, and the length of each is the sum of
\\ its terms. The fractions v/q and v/(v-q) have the same sum, so the loop tries only half of them.
first_position(v) =
{
    my(shortest = v + 1, first = oo);
    for (q = 1, v \ 2,
        if (gcd(v, q) > 1, next);
        my(terms = contfrac(v / q), bits = vecsum(terms));
        if (bits > shortest, next);
        shortest = bits;
        first = vecmin([first, index_of(terms), index_of(contfrac(v / (v - q)))]));
    first;
}
