"""Times galgebra's multiplication table of a symbolic symmetric form; `symbolic.rs` runs it.

Prints galgebra's version, the CPU seconds for the products alone, and a checksum of the table.
"""
import sys
import time

import galgebra
from galgebra.ga import Ga

dim = int(sys.argv[1])
algebra = Ga("e*" + "|".join(str(i + 1) for i in range(dim)))
blades = algebra.blades.flat

start = time.process_time()
table = [algebra.mul(a, b) for a in blades for b in blades]
seconds = time.process_time() - start

point = {algebra.g[i, j]: (i + 1) * (j + 1) % 7 + 1 for i in range(dim) for j in range(dim)}
point.update({blade: place + 1 for place, blade in enumerate(blades) if place > 0})
checksum = sum((place + 1) * product.xreplace(point) for place, product in enumerate(table))
print(galgebra.__version__, seconds, checksum)
