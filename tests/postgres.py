"""A private PostgreSQL on loopback, which tests are free to crash and restart."""

import os
import shutil
import subprocess
import tempfile
import uuid
from pathlib import Path

import psycopg
from psycopg.sql import SQL

from tests.processes import free_port, missing

UNPRIVILEGED = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None  # PostgreSQL will not run as root


class Postgres:
    def __init__(self):
        found = [shutil.which("initdb"), *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)]
        initdb = next(filter(None, found), None) or missing("PostgreSQL's initdb is not installed")
        self._bin, self._folder, self.port = Path(initdb).resolve().parent, Path(tempfile.mkdtemp()), free_port()
        self._user = UNPRIVILEGED
        if self._user:
            shutil.chown(self._folder, self._user)
        self._run(
            "initdb", "--username", "fishmort", "--auth", "trust", "--encoding", "UTF8", "--no-locale", "--no-sync"
        )
        rules = self._folder / "data/pg_hba.conf"
        rules.write_bytes(b"host all +guarded 127.0.0.1/32 scram-sha-256\n" + rules.read_bytes())
        self.start()
        self.execute("CREATE ROLE guarded")

    def new_database(self):
        name = f"test_{uuid.uuid4().hex}"
        self.execute(f"CREATE DATABASE {name}")
        return self._url(name)

    def new_guarded_database(self, password):
        """The name of a database, and of its owner, who must give this password."""
        name = f"test_{uuid.uuid4().hex}"
        self.execute(SQL(f"CREATE ROLE {name} LOGIN IN ROLE guarded PASSWORD {{}}").format(password))
        self.execute(f"CREATE DATABASE {name} OWNER {name}")
        return name

    def execute(self, sql):
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(sql)

    def start(self):
        options = f"-p {self.port} -c unix_socket_directories= -c listen_addresses=127.0.0.1 -c timezone=Asia/Tokyo"
        self._run("pg_ctl", "start", "--wait", "--log", self._folder / "log", "--options", options)

    def crash(self):
        self._run("pg_ctl", "stop", "--wait", "--mode", "immediate")

    def remove(self):
        self.crash()
        shutil.rmtree(self._folder)

    def _url(self, database):
        return f"postgresql://fishmort@127.0.0.1:{self.port}/{database}"

    def _run(self, program, *arguments):
        command = [self._bin / program, "--pgdata", self._folder / "data", *arguments]
        subprocess.run(command, user=self._user, cwd=self._folder, check=True, stdout=subprocess.DEVNULL)
