import json
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.processes import Server, environment
from tests.support import EXAMPLES, ROOT

SCRIPT = """
import json, sys
import fishmort, pandas, polars
path, url = sys.argv[1:]
tables = [path, pandas.read_csv(path), polars.read_csv(path)]
found = [fishmort.estimate("compare", table, group_by=["year"], first_age=6).fits for table in tables]
found.append(fishmort.Client(url).estimate("compare", path, group_by=["year"], first_age=6).fits)
print(json.dumps([fishmort.__file__, found]))
"""


def installed(folder):
    """The scripts folder of a new environment that has the project's wheel."""
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    venv.create(folder / "env")
    install = [sys.executable, "-m", "pip", "--python", folder / "env/bin/python", "install", "--no-deps", "--no-index"]
    subprocess.run([*install, *folder.glob("*.whl")], check=True, capture_output=True)
    # Borrow the dependencies. Their own .pth files are not followed, so the checkout stays out of sight.
    packages = sysconfig.get_path("purelib", vars={"base": folder / "env"})
    Path(packages, "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    return folder / "env/bin"


@pytest.mark.slow
def test_a_wheel_works_from_a_folder_with_its_own_app_py(tmp_path):
    scripts = installed(tmp_path)
    (folder := tmp_path / "elsewhere").mkdir()

    def decoy(*names):
        for name in names:
            (folder / f"{name}.py").write_text("raise SystemExit('the wrong module was imported')")

    def python(*arguments):
        done = subprocess.run(
            [scripts / "python", *arguments], cwd=folder, env=environment(), capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    decoy("app", "estimators", "signal")
    server = Server(folder, f"sqlite:///{folder}/jobs.db", command=str(scripts / "fishmort")).start()
    try:
        example = server.client.get("/v1/estimators/stage-regression").json()["example"]
        assert server.submit("stage-regression", example).json()["status"] == "succeeded"
        for name in ("estimators", "signal"):  # a script's own folder comes first, for these as for any package
            (folder / f"{name}.py").unlink()
        home, found = json.loads(python("-c", SCRIPT, EXAMPLES / "catch_at_age_1978_1989.csv", server.url))
    finally:
        server.stop()
    assert (Path(home).is_relative_to(tmp_path), len(found[0]), found) == (True, 12, [found[0]] * 4)
    assert "hamel_cope" in python("-m", "fishmort", "estimate", "natural-mortality", "-o", "max_age=27")
