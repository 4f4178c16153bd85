"""Checks that the answers agree, then prints ratios. Arguments pick sections by name."""

import shutil
import sys

from . import growth, joins, sets, sparse, speed
from .measure import pin_to_one_core

if shutil.which("gp") is None:
    sys.exit("PARI/GP is missing: run `make deps`.")

pin_to_one_core()
sections = {section.__name__: section
            for module in (speed, sets, sparse, joins, growth) for section in module.SECTIONS}
for name in sys.argv[1:] or sections:
    if name not in sections:
        sys.exit(f"There is no section {name}; choose from {', '.join(sections)}.")
    print(f"{name}: {sections[name].__doc__}", flush=True)
    sections[name]()
