"""Prints each direct dependency of a pyproject.toml at the lowest version that it allows."""

import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet


def at_its_floor(dependency):
    requirement = Requirement(dependency)
    floors = [each.version for each in requirement.specifier if each.operator in (">=", "==", "~=")]
    if len(floors) != 1:
        raise ValueError(f"{dependency} needs one lowest version, written with >=.")
    requirement.specifier = SpecifierSet(f"=={floors[0]}")
    return str(requirement)


def floors_in(pyproject):
    project = tomllib.loads(Path(pyproject).read_text(encoding="utf-8"))["project"]
    return [at_its_floor(each) for each in (*project["dependencies"], *project["optional-dependencies"]["postgres"])]


if __name__ == "__main__":
    print(*floors_in(sys.argv[1]), sep="\n")
