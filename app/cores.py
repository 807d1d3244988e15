"""How many cores this process may use. In a container that is often far fewer than the machine has."""

import math
import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath


def usable_cores(root: Path = Path("/")) -> int:
    """The least of the cores it may run on and of its cgroups' CPU quotas, which are rounded up."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = [math.ceil(quota) for quota in map(_quota, _cgroup_folders(root)) if quota]
    return min([allowed, *quotas])


def _cgroup_folders(root: Path) -> Iterator[Path]:
    """This process's groups and all above them: a parent's quota holds too, and a container sees its own at the top."""
    for line in _text(root / "proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers:  # version 2
            mounts = [""]
        elif "cpu" in controllers.split(","):
            mounts = [controllers, "cpu"]
        else:
            continue
        group = PurePosixPath(path.lstrip("/"))
        yield from (root / "sys/fs/cgroup" / mount / level for mount in mounts for level in (group, *group.parents))


def _quota(folder: Path) -> float | None:
    """In cores. No limit is written as "max" in version 2, and as -1 in version 1."""
    text = _text(folder / "cpu.max") or f"{_text(folder / 'cpu.cfs_quota_us')} {_text(folder / 'cpu.cfs_period_us')}"
    try:
        microseconds, period = map(int, text.split())
    except ValueError:
        return None
    return microseconds / period if microseconds > 0 and period > 0 else None


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
