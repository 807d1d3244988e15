import re

MESSY = "Spring survey\nLake;Age (years);Catch\nErie;1;80,5\nErie;2;NA\nErie;3+;20\n"


def test_each_listed_example_runs(server, client):
    listed = client.get("/v1/estimators").json()["estimators"]
    assert len(listed) >= 8
    for entry in listed:
        assert client.get(f"/v1/estimators/{entry['id']}").json() == entry
        assert server.submit(entry["id"], entry["example"]).json()["status"] == "succeeded"


def test_a_template_downloads_and_posts(client):
    template = client.get("/v1/estimators/beverton-holt/template.csv")
    assert template.headers["content-disposition"] == 'attachment; filename="beverton-holt-template.csv"'
    reply = client.post("/v1/estimators/beverton-holt/jobs", content=template.content, headers={"Prefer": "wait=60"})
    assert reply.json()["status"] == "succeeded"


def test_preview_shows_the_table_as_it_stands_and_what_suits_it(client):
    body = client.post("/v1/preview", content=MESSY).json()
    assert (body["columns"], body["rows"][0]) == (["Lake", "Age (years)", "Catch"], ["Erie", "1", "80,5"])
    assert "catch-curve" in body["estimators"]
    assert "beverton-holt" not in body["estimators"]


def test_preview_shows_the_table_as_an_estimator_reads_it(client):
    body = client.post("/v1/estimators/catch-curve/preview", files={"file": MESSY}).json()
    assert body["rows"] == [[1, 80.5], [2, None], ["3+", 20]]
    assert body["reading"]["columns"] == {"age": "Age (years)", "count": "Catch"}


def test_health(client):
    assert [client.get(path).json() for path in ("/healthz", "/readyz")] == [{"status": "ok"}] * 2


def test_the_docs_page_loads_nothing_from_outside(client):
    page = client.get("/docs").text
    links = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert "//" not in page
    assert len(links) >= 2
    assert all(client.get(link).is_success for link in links)
