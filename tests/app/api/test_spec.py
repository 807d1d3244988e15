"""Schemathesis sends what the spec allows, and what it forbids, to a real server on loopback."""

import pytest
import schemathesis
from hypothesis import settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from app.api.application import create_app

pytestmark = pytest.mark.slow

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
CONFIG = {"seed": 1, "generation": {"mode": "all"}, "phases": {"coverage": {"enabled": False}}}

schema = schemathesis.openapi.from_dict(create_app(None).openapi(), config=schemathesis.Config.from_dict(CONFIG))


@schema.parametrize()
@settings(max_examples=25)
@pytest.mark.filterwarnings("ignore")
def test_no_reply_is_a_500_or_off_the_spec(case, server):
    case.call_and_validate(base_url=server.url, checks=CHECKS, proxies={"http": ""})
