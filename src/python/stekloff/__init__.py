"""Stekloff (Steklov) eigenvalues and modes as NumPy arrays. The StekloffParallel program does the computing."""

from ._errors import InputError, StekloffError, StekloffWarning, UntrustedError
from ._result import Result, load
from ._solve import solve

__all__ = ["InputError", "Result", "StekloffError", "StekloffWarning", "UntrustedError", "load", "solve"]
