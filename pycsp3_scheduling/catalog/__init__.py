"""Standard problems: readers of their files, seeded generators, and models written with the public API."""

from ..problem.files import InputError
from .problems import PROBLEMS, Model, build, generate, read

__all__ = ["PROBLEMS", "InputError", "Model", "build", "generate", "read"]
