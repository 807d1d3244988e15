import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

from tests.processes import Server
from tests.support import ROOT


def test_a_wheel_serves_from_a_folder_with_its_own_app_py(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    venv.create(tmp_path / "env")
    install = [
        sys.executable,
        "-m",
        "pip",
        "--python",
        tmp_path / "env/bin/python",
        "install",
        "--no-deps",
        "--no-index",
    ]
    subprocess.run([*install, *tmp_path.glob("*.whl")], check=True, capture_output=True)
    # Borrow the dependencies. Their own .pth files are not followed, so the checkout stays out of sight.
    packages = sysconfig.get_path("purelib", vars={"base": tmp_path / "env"})
    Path(packages, "borrowed.pth").write_text("\n".join(site.getsitepackages()))

    (folder := tmp_path / "elsewhere").mkdir()
    for name in ("app", "estimators", "signal"):
        (folder / f"{name}.py").write_text("raise SystemExit('the wrong module was imported')")
    server = Server(folder, f"sqlite:///{folder}/jobs.db", command=str(tmp_path / "env/bin/fishmort")).start()
    try:
        example = server.client.get("/v1/estimators/stage-regression").json()["example"]
        assert server.submit("stage-regression", example).json()["status"] == "succeeded"
    finally:
        server.stop()
