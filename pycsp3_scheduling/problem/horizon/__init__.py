"""Closes the open ends of a problem, by a horizon that is either proved to keep an optimum or known to be a guess.

The proof takes an optimal schedule, and cuts idle time out of it. To cut a unit of time is to move every later
start and end one unit earlier. Each rule protects the few units that it could miss: those before a date, and those
just after a start or an end, such as a task's length or a delay. Any other unit can be cut, and the schedule stays
valid and costs no more. When none is left to cut, the schedule ends within the count of protected units.

A rule for which we cannot tell which units it needs makes the horizon a guess. No proof may rest on a guess, and
`pipeline/widening.py` sees to that.
"""

from .closing import close, narrowed, placeholder
from .survey import Horizon, compute, holding_all, refuse_endless

__all__ = ["Horizon", "close", "compute", "holding_all", "narrowed", "placeholder", "refuse_endless"]
