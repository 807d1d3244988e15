import pytest
from hypothesis import HealthCheck, settings

from tests.postgres import Postgres
from tests.processes import Server

DATABASES = ["sqlite", pytest.param("postgres", marks=pytest.mark.slow)]

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def postgres():
    running = Postgres()
    yield running
    running.remove()


def new_database(request, folder):
    return (
        f"sqlite:///{folder}/jobs.db"
        if request.param == "sqlite"
        else request.getfixturevalue("postgres").new_database()
    )


@pytest.fixture(params=DATABASES)
def database_url(request, tmp_path):
    return new_database(request, tmp_path)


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


@pytest.fixture(scope="session", params=DATABASES)
def server(request, tmp_path_factory):
    """One server on each database, for the tests that do it no harm."""
    folder = tmp_path_factory.mktemp("server")
    running = Server(folder, new_database(request, folder)).start()
    yield running
    running.stop()


@pytest.fixture
def client(server):
    return server.client
