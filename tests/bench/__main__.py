"""The benchmark. Each section checks its answers and then prints its measurements.

The arguments are the names of the sections to run. Without arguments, all of them run. The
exit status is 1 if any figure misses its bound.
"""

import shutil
import sys
import time

from . import formulas, growth, joins, oeis, primes, sets, sparse, speed
from .measure import duration, missed, pin_to_one_core

if shutil.which("gp") is None:
    sys.exit("PARI/GP is missing: run `make deps`.")

pin_to_one_core()
sections = {section.__name__: section
            for module in (speed, sets, sparse, primes, formulas, oeis, joins, growth)
            for section in module.SECTIONS}
for name in sys.argv[1:]:
    if name not in sections:
        sys.exit(f"There is no section {name}; choose from {', '.join(sections)}.")

print("Each row gives the host, the work, the measurements, their ratio, and its bound.")
for name in sys.argv[1:] or sections:
    start = time.perf_counter()
    print(f"\n{name}: {sections[name].__doc__}", flush=True)
    sections[name]()
    print(f"  (This section took {duration(time.perf_counter() - start)}.)", flush=True)

if missed:
    sys.exit("\n".join(["\nThese figures are outside their bounds:", *missed]))
