"""The slowest legal call of each function: the tests cancel them, and the benchmark times that."""

import functools

from .reference import fibonacci_pair

MAX_BITS = 2**24
MAX_WIDTH = 2**20
MAX_POLY_WIDTH = 2**14
MAX_TERMS = 2**20
MAX_PRIME_BITS = 2**13
LONGEST_PRIME = "2^8192 - 2439"  # This is the greatest probable prime of that many bits.


def alternating(bits):
    """0101...01 has the most representations of its length."""
    return "0x" + "5" * (bits // 4)


@functools.cache
def slow_calls():
    """Maps a function's name to its arguments. Those of oeis_bfile and stern_integer convert
    the longest decimals, which no result in PostgreSQL can hold."""
    longest = alternating(MAX_BITS)
    decimal = "7" * 5050445
    wide = (alternating(MAX_WIDTH), MAX_WIDTH)
    rep = "+-" * (MAX_WIDTH // 2)
    hyperbinary = "21" * (MAX_WIDTH // 2)
    golden = tuple(map(hex, fibonacci_pair(MAX_BITS - 1)))
    return {
        "stern": (longest,),
        "bsd_count": (decimal, 2**63 - 1),
        "hyperbinary_count": (longest,),
        "stern_integer": (decimal,),
        "stern_evaluate": ("(x/y) * y % 7", *golden),
        "stern_hex": (decimal,),
        "stern_binary": (decimal,),
        "stern_bit_length": (decimal,),
        "stern_is_probable_prime": (LONGEST_PRIME,),
        "calkin_wilf_index": golden,
        "stern_brocot_index": golden,
        "stern_brocot_path": golden,
        "stern_brocot": (longest,),
        "stern_sum": (longest, longest),
        "stern_max": (1, longest),
        "stern_records": (1, longest),
        "bsd_rank": (rep,),
        "bsd_unrank": (*wide, "2^400000"),
        "bsd_random": wide,
        "bsd_naf": (alternating(MAX_WIDTH),),
        "bsd_wnaf": (alternating(MAX_WIDTH), 2),
        "bsd_jsf": (alternating(MAX_WIDTH), "0x" + "3" * (MAX_WIDTH // 4)),
        "bsd_rep": (",".join("1" * MAX_WIDTH), "lsb"),
        "bsd_booth": (alternating(15 * MAX_WIDTH - 4), 15),
        "bsd_radix_value": ("[" + "-32767," * MAX_WIDTH + "]", 16),
        "bsd_round": (decimal, MAX_BITS // 8),
        "bsd_sparse": (decimal, "0x" + "f" * (MAX_BITS // 4), MAX_BITS // 4),
        "bsd_terms": (rep,),
        "bsd_min_weight": wide,
        "bsd_min_count": ("0x" + "3" * (MAX_WIDTH // 4), MAX_WIDTH),
        "bsd_value": (rep,),
        "bsd_weight": (rep,),
        "bsd_digits": (rep,),
        "hyperbinary_value": (hyperbinary,),
        "bsd_to_hyperbinary": (rep,),
        "hyperbinary_to_bsd": (hyperbinary,),
        "bsd_reps": wide,
        "bsd_min_reps": ("0x" + "3" * (MAX_WIDTH // 4), MAX_WIDTH),
        "hyperbinary_reps": wide,
        "bsd_weights": (alternating(MAX_POLY_WIDTH), MAX_POLY_WIDTH),
        "stern_poly": (alternating(MAX_POLY_WIDTH),),
        "bsd_maxima": (MAX_WIDTH,),
        "stern_series": (longest, "0x" + "f" * (MAX_BITS // 4)),
        "oeis_bfile": (f"1 {decimal}\n" * 3,),
        "oeis_terms": (f"A000001 ,{decimal},{decimal},",),
        "oeis_names": ("A000001 " + "\u0151" * 5000000,),
        "oeis_search": ("A000001 ," + "0," * 2 * MAX_TERMS, "0,_," * (MAX_TERMS // 2)),
    }


SETS = {"bsd_reps": "rep", "bsd_min_reps": "rep", "hyperbinary_reps": "rep",
        "bsd_weights": "count", "stern_poly": "coefficient", "bsd_maxima": "n",
        "stern_series": "n", "oeis_bfile": "value", "bsd_jsf": "weight",
        "stern_records": "n", "stern_brocot": "p", "stern_brocot_path": "length",
        "oeis_terms": "value", "bsd_sparse": "weight", "bsd_terms": "digit", "oeis_names": "name",
        "oeis_search": "matched"}


def prepare(host, name, wrapper="count"):
    """Stores the arguments, so that sending them is no part of the call, and returns a query that
    passes the function's results to wrapper."""
    arguments = slow_calls()[name]
    columns = [f"a{k}" for k in range(len(arguments))]
    types = ["bigint" if isinstance(a, int) else "text" for a in arguments]
    host.rows("DROP TABLE IF EXISTS slow")
    host.rows(f"CREATE TABLE slow ({', '.join(map(' '.join, zip(columns, types)))})")
    host.rows(f"INSERT INTO slow VALUES ({', '.join('?' * len(arguments))})", *arguments)
    if name == "bsd_unrank":
        columns[2] = "stern_integer(a2)"  # In PostgreSQL, a rank must be a numeric.
    call = f"{name}({', '.join(columns)})"
    if name in SETS:
        return f'SELECT {wrapper}("{SETS[name]}") FROM slow, {call}'
    return f"SELECT {wrapper}({call}) FROM slow"


# The others end too soon to be caught for certain, or soon reach a row, where the host itself looks
# for a cancel. The core's tests stop each function at each of its polls.
LONG_RUNNING = ["stern", "bsd_count", "hyperbinary_count", "stern_integer", "calkin_wilf_index",
                "bsd_unrank", "bsd_random", "bsd_weights", "stern_poly", "stern_series",
                "stern_sum", "stern_max", "stern_brocot_index", "stern_brocot", "oeis_bfile",
                "oeis_terms", "bsd_round", "bsd_sparse", "stern_hex", "stern_binary",
                "stern_evaluate", "oeis_search"]
