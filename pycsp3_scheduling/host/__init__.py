"""The only code that touches PyCSP3's internals."""

from . import startup as startup  # first: it imports PyCSP3
from .live import last_schedule, plain_operators

__all__ = ["last_schedule", "plain_operators"]
