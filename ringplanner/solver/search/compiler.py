"""How the search is compiled.

Each function is cached on disk by itself, so a solve that ends in the middle of the first
compilation leaves less to do for the next.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])


def record(reals: str = "", integers: str = "", flags: str = "") -> np.dtype[Any]:
    """A record type. Integers have one size, or each function would be compiled for each size."""
    groups = ((reals, "f8"), (integers, "i8"), (flags, "?"))
    return np.dtype([(name, kind) for names, kind in groups for name in names.split()], align=True)


def entry(function: Function) -> Function:
    """Compile a function that Python calls. News keeps arriving while it runs."""
    return _compile(function, nogil=True)


def compiled(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    return _compile(function, no_cpython_wrapper=True)


def inlined(function: Function) -> Function:
    """Compile a small function into each of its callers."""
    return _compile(function, no_cpython_wrapper=True, forceinline=True)


def _compile(function: Function, **options: bool) -> Function:
    # The kernels allocate nothing, so numba's reference counting would only slow them down.
    settings = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy", **options}
    try:
        return cast(Function, numba.njit(cache=True, **settings)(function))
    except RuntimeError:  # no folder for the cache can be written to
        return cast(Function, numba.njit(**settings)(function))
