"""A `Problem` as the variables and the propagators of the engine. Begin reading at `model.py`."""

from ..builder import holds, value_of
from .intervals import Task
from .model import Translation

__all__ = ["Task", "Translation", "holds", "value_of"]
