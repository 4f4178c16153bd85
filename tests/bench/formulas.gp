\\ The PARI/GP baseline for a formula. Reading the integers and printing the results are not timed.

bn_field(x) = 36*x^4 + 36*x^3 + 24*x^2 + 6*x + 1;
