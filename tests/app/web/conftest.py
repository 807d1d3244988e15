"""A real Chromium, and a real server on loopback."""

import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.processes import Server, missing

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]

expect.set_options(timeout=120_000)


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    path = path or missing("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    server = Server(folder, f"sqlite:///{folder}/jobs.db").start()
    yield server
    server.stop()


@pytest.fixture
def page(browser):
    """Fails the test if the page throws, opens an alert, or asks for anything from outside."""
    context, faults = browser.new_context(), []
    context.set_default_timeout(120_000)
    tab = context.new_page()
    tab.on("pageerror", faults.append)
    tab.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    tab.on(
        "request",
        lambda request: re.match(r"(blob:)?http://127\.0\.0\.1:|data:", request.url) or faults.append(request.url),
    )
    yield tab
    context.close()
    assert not faults
