"""The fishmort service and its command line."""

from importlib.metadata import version
from pathlib import Path

__version__ = version("fishmort")


def shipped(folder: str) -> Path:
    """`examples` or `migrations`: inside this package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder
