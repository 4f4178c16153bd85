"""Every function must work on a thread with musl's default stack of 128 KiB.

A call uses up to about 110 KiB. Nearly all of that is GMP's scratch memory for integers of more
than 10,000 bits.
"""

import itertools
import multiprocessing
import random
import threading

from ..case import Case
from ..hosts import QueryError, SQLite
from ..needs import requires
from ..slow_calls import prepare, slow_calls

STACK_BYTES = 128 * 1024

# Some of the largest calls take minutes. They are stopped after this many of their polls.
MAX_POLLS = 60


def of_limbs(count):
    return random.Random(count).getrandbits(64 * count) | 1 << (64 * count - 1)


@requires("sqlite")
class SmallStack(Case):
    def run_on_small_stack(self, job):
        """Runs job(host) in a child process, so that an overflow fails only this test."""
        def in_thread():
            job(SQLite())
            finished.set()

        def in_child():
            threading.stack_size(STACK_BYTES)
            thread = threading.Thread(target=in_thread)
            thread.start()
            thread.join()

        context = multiprocessing.get_context("fork")
        finished = context.Event()
        child = context.Process(target=in_child)
        child.start()
        child.join()
        self.assertEqual((child.exitcode, finished.is_set()), (0, True))

    def check_integers(self, cases):
        def job(host):
            for text, value in cases:
                self.assertEqual(host.value("SELECT stern_hex(?)", text), hex(value))
        self.run_on_small_stack(job)

    def test_the_longest_and_deepest_expressions(self):
        a, b = of_limbs(4061), of_limbs(1594)
        self.check_integers([("1" + "^1" * 1000, 1), ("1" + "^+1" * 500, 1),
                             ("-" * 999 + "2^2", -4),
                             ("(1+1*1^" * 100 + "1" + ")" * 100, 2),
                             ("2" + "^{1" * 100 + "}" * 100, 2),
                             ("(0+1*" * 100 + f"{a * b:#x}/{a:#x}" + ")" * 100, b)])

    def test_the_lengths_for_which_gmp_needs_the_most_stack(self):
        pairs = [(9613, 989), (4750, 982), (3676, 2712), (2143, 1774), (4061, 1594), (3325, 1601),
                 (14716, 878), (9989, 9000), (11941, 1120), (2568, 1024), (1155, 385)]
        cases = []
        for a, b in ((of_limbs(long), of_limbs(short)) for long, short in pairs):
            cases += [(f"{a:#x}*{b:#x}", a * b), (f"({a * b + b - 1:#x}//{b:#x})", a),
                      (f"({a * b + a - 1:#x}//{a:#x})", b)]
        self.check_integers(cases)

    def test_decimals_of_every_length(self):
        def job(host):
            for step in range(60):
                exponent = int(20000 * 1.06**step)
                self.assertEqual(host.value(
                    "SELECT stern_hex(n) FROM bsd_sparse(?1, stern_integer(?1), 1e9)",
                    f"3^{exponent}"), hex(3**exponent))
        self.run_on_small_stack(job)

    def check_largest_call(self, name):
        def job(host):
            sql, polls = prepare(host, name), itertools.count()
            host.connection.set_progress_handler(lambda: next(polls) > MAX_POLLS, 1000)
            try:
                self.assertGreater(host.value(sql), 0)
            except QueryError as error:
                self.assertEqual(str(error), "interrupted")
        self.run_on_small_stack(job)

    @requires("time")
    def test_the_largest_call_of_each_function(self):
        for name in slow_calls():
            with self.subTest(name):
                self.check_largest_call(name)
