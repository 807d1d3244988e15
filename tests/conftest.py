import pytest
from hypothesis import HealthCheck, settings

from tests.processes import Server

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path}/jobs.db"


@pytest.fixture
def start_server(tmp_path, database_url):
    """Starts servers on one database, and stops them after the test."""
    servers = []

    def start(**settings):
        servers.append(Server(tmp_path, database_url, **settings))
        return servers[-1].start()

    yield start
    for server in servers:
        server.stop()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server for the tests that do it no harm."""
    folder = tmp_path_factory.mktemp("server")
    running = Server(folder, f"sqlite:///{folder}/jobs.db").start()
    yield running
    running.stop()


@pytest.fixture
def client(server):
    return server.client
