"""The commands of the walkthrough from lengths run as they are printed, and give the figures that it quotes."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.processes import environment
from tests.support import EXAMPLES, ROOT


@pytest.mark.slow
def test_the_commands_lead_from_monthly_lengths_to_spr(tmp_path):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    commands = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/walkthrough-lengths.md").read_text("utf-8"), re.S)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(["sh", "-ec", "".join(commands)], cwd=tmp_path, env=environment() | {"PATH": path}, check=True)

    def estimate(file, name):
        return json.loads((tmp_path / f"{file}.json").read_text("utf-8"))["result"]["fits"][0]["estimates"][name]

    for file, name, truth, quoted in (
        ("growth", "linf", 40, 47),
        ("growth", "k", 0.6, 0.40),
        ("m", "M", 0.9, 0.86),
        ("z", "Z", 1.7, 1.5),
        ("z", "F", 0.8, 0.6),
    ):
        found = estimate(file, name)
        assert (found["lower"] < truth < found["upper"], found["value"]) == (True, pytest.approx(quoted, rel=0.05))
    by_lengths = estimate("spr", "SPR")
    assert by_lengths["value"] == pytest.approx(0.25, rel=0.05)
    assert by_lengths["lower"] < estimate("yield", "SPR")["value"] < by_lengths["upper"]
    assert len(list(tmp_path.glob("*.png"))) == 3
