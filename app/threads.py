"""Fits are small and many, so BLAS threads would only fight over the cores."""

import os


def use_one_blas_thread() -> None:
    """Call before NumPy is imported. Child processes inherit it."""
    for library in ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM"):
        os.environ[f"{library}_THREADS"] = "1"
