"""python -m fishmort: the fishmort command, for when the scripts folder is not on PATH."""

import sys
from importlib.metadata import entry_points
from pathlib import Path

if __name__ == "__main__":
    # python -m puts the current folder first, where the caller's own app.py would hide the command's package.
    here = Path.cwd()
    if here != Path(__file__).parents[1]:
        sys.path[:] = [folder for folder in sys.path if Path(folder).resolve() != here]
    (command,) = entry_points(group="console_scripts", name="fishmort")
    command.load()()
