"""A search with a constraint of one's own, as a Z3 formula.

Which apwenian substitutions on ±1, of length up to 20, have as many 1s as -1s in the image of 1,
give or take one, and end that image with -1?
"""

import sys

import z3

from apwen_sym import search_substitutions


def nearly_balanced(unknowns):
    length = unknowns.length(1)
    total = z3.Sum([z3.If(unknowns.image(1, j, 1), 1, -1) for j in range(length)])
    return z3.And(total >= -1, total <= 1, unknowns.image(1, length - 1, -1))


result = search_substitutions("pm1", length=range(2, 21), where=nearly_balanced).run(timeout=600)
print(result)
# Only a complete search shows that there are no others.
sys.exit(0 if result.complete else 3)
