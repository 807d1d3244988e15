import os

import pytest

from app import settings
from app.cores import usable_cores


def version_1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": f"{quota}\n", f"{folder}/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "200000 100000\n"}, 2),
        ("0::/", {"cpu.max": "10000 100000\n"}, 1),
        ("0::/", {"cpu.max": "125000 50000\n"}, 3),
        ("0::/", {"cpu.max": "max 100000\n"}, 8),
        ("0::/", {"cpu.max": "1600000 100000\n"}, 8),
        ("0::/lab/fish", {"lab/cpu.max": "300000 100000", "lab/fish/cpu.max": "500000 100000"}, 3),
        ("3:cpuset:/\n2:cpu,cpuacct:/docker/abc", version_1("cpu,cpuacct", 200000), 2),
        ("1:cpu:/lab\n0::/", version_1("cpu", -1) | version_1("cpu/lab", 100000), 1),
        ("1:cpu:/", version_1("cpu", -1), 8),
    ],
)
def test_the_least_of_quotas_and_affinity(tmp_path, monkeypatch, groups, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    for name, text in {"proc/self/cgroup": groups, **{f"sys/fs/cgroup/{name}": files[name] for name in files}}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert usable_cores(tmp_path) == cores


def test_a_system_with_neither_has_all_its_cores(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 6)
    assert usable_cores(tmp_path) == 6


@pytest.mark.parametrize(("cores", "workers"), [(1, 1), (3, 3), (64, 4)])
def test_the_default_number_of_workers_follows(monkeypatch, cores, workers):
    monkeypatch.delenv("FISHMORT_WORKERS", raising=False)
    monkeypatch.setattr(settings, "usable_cores", lambda: cores)
    assert settings.Settings().workers == workers
