"""An oven bakes trays in batches of one temperature. A batch goes in and comes out together."""

from pycsp3 import *

from pycsp3_scheduling import *

LOW, HIGH = 0, 1
trays = [("rye", HIGH, 2), ("buns", LOW, 1), ("pizza", HIGH, 1), ("cake", LOW, 2), ("tart", LOW, 1), ("loaf", HIGH, 2)]

bake = [IntervalVar(name, size=6 if heat == LOW else 4) for name, heat, _ in trays]
oven = StateFunction("oven", TransitionMatrix([[0, 2], [5, 0]]))  # cooling takes longer than heating

satisfy(
    [always_equal(oven, x, heat, True, True) for x, (_, heat, _) in zip(bake, trays, strict=True)],
    CumulFunction((pulse(x, shelves) for x, (_, _, shelves) in zip(bake, trays, strict=True)), "shelves") <= 3,
)

minimize(Sum(end_of(x) for x in bake))
