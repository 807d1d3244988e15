"""Benchmarks and simulations. Run one as `python -m bench.NAME`; `make bench` runs those that measure speed."""

from app.threads import use_one_blas_thread

use_one_blas_thread()
