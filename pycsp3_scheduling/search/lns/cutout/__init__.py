"""A part of a schedule, stated as a small `Problem` of its own.

Each solution of a cut-out splices into a valid schedule of the same cost, and the schedule that it was cut from is one
of them. `frame` says what moves; the other files restate one kind of constraint each.
"""

from .cut import CutOut
from .frame import Slide
from .index import Index

__all__ = ["CutOut", "Index", "Slide"]
