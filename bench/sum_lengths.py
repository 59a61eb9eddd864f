import sys

import dnaio

bases = 0
with dnaio.open(sys.argv[1]) as reads:
    for read in reads:
        bases += len(read.sequence)
print(bases)
