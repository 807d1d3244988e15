"""Folders that ship inside a package in a wheel, and lie beside it in a checkout."""

from pathlib import Path


def shipped(package_file: str, folder: str) -> Path:
    """`package_file` is any file at the top of the package."""
    package = Path(package_file).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


EXAMPLES = shipped(__file__, "examples")
