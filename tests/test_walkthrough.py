"""The walkthrough's code runs as it is printed, and shows what the page says it does."""

import re
import shutil
from pathlib import Path

ROOT = Path(__file__).parent.parent


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs/walkthrough.md").read_text("utf-8"), re.S)


def squeezed(text):
    return " ".join(text.split())


def test_the_walkthrough_gives_the_output_it_shows_and_finds_the_simulated_truth(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in blocks("python"):
        exec(code, names)

    printed = squeezed(capsys.readouterr().out)
    _, *outputs = blocks("text")
    assert [line for block in outputs for line in block.splitlines() if squeezed(line) not in printed] == []
    assert (tmp_path / "north.png").read_bytes().startswith(b"\x89PNG")
    for fit, truth in zip(names["result"].fits, (0.35, 0.65), strict=True):
        assert fit["estimates"]["Z"]["lower"] < truth < fit["estimates"]["Z"]["upper"]
