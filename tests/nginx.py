"""A private nginx on loopback."""

import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import trustme

from tests.processes import PATIENCE, eventually, free_port, missing
from tests.support import ROOT

AUTHORITY = trustme.CA()
SAMPLE = (ROOT / "deploy/nginx.conf").read_text(encoding="utf-8")


def sample(upstream, tls=True):
    """The sample configuration, with only its addresses and certificate changed."""
    text = SAMPLE
    for old, new in {
        "listen 443 ssl": "listen ADDRESS ssl" if tls else "listen ADDRESS",
        "http://127.0.0.1:8000": upstream,
        "/etc/ssl/certs/lab.example.pem": "site.pem",
        "/etc/ssl/private/lab.example.key": "site.pem",
    }.items():
        assert text.count(old) == 1
        text = text.replace(old, new)
    return text


def listening(process, port):
    assert process.poll() is None
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def nginx(server_block):
    """Yields the host and port that stand for ADDRESS in the block."""
    program = shutil.which("nginx") or shutil.which("/usr/sbin/nginx") or missing("nginx is not installed")
    port = free_port()
    address = f"127.0.0.1:{port}"
    spools = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    with tempfile.TemporaryDirectory() as folder:
        AUTHORITY.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(Path(folder, "site.pem"))
        Path(folder, "nginx.conf").write_text(
            "daemon off; master_process off; pid nginx.pid; error_log stderr; events {}\n"
            f"http {{ access_log off; {spools}\n{server_block.replace('ADDRESS', address)}\n}}",
            encoding="utf-8",
        )
        process = subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"])
        try:
            eventually(lambda: listening(process, port))
            yield address
        finally:
            process.kill()
            process.wait(PATIENCE)
