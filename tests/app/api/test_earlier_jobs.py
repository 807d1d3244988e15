from tests.processes import fishmort
from tests.support import HALVING


def test_an_option_takes_an_earlier_job_of_the_same_key_only(start_server, database_url):
    server = start_server()
    north, south = (
        {"Authorization": f"Bearer {fishmort('keys', 'create', name, database_url=database_url).stdout.strip()}"}
        for name in ("north", "south")
    )
    earlier = server.submit("catch-curve", HALVING, **north, Prefer="wait=60").json()
    z = earlier["result"]["fits"][0]["estimates"]["Z"]["value"]
    named = {"job": earlier["id"], "estimate": "Z"}

    for request in ({**HALVING, "options": {"m": named}}, {**HALVING, "sources": {"m": named}}):
        refused = server.submit("poisson-glmm", request, **south)
        assert (refused.status_code, refused.json()["errors"][0]["option"]) == (422, "m")
        assert "There is no job" in refused.text
        job = server.submit("poisson-glmm", request, **north, Prefer="wait=60").json()
        assert job["result"]["options"]["m"] == z

    server.client.delete(f"/v1/jobs/{earlier['id']}", headers=north)
    stored = server.client.get(f"/v1/jobs/{job['id']}/request", headers=north).json()
    assert (stored["options"]["m"], stored["sources"]["m"]["job"]) == (z, earlier["id"])
    again = server.submit("poisson-glmm", stored, **north, Prefer="wait=60").json()
    assert again["result"]["fits"] == job["result"]["fits"]
