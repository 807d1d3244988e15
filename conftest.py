"""For the tests and the doctests alike."""

from app.threads import use_one_blas_thread

use_one_blas_thread()
