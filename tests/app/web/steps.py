"""What a user does on the page."""

from playwright.sync_api import expect

_DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
  document.querySelector(".drop").dispatchEvent(event);
}"""


def drop(page, text, name="survey.csv"):
    expect(page.get_by_text("Drop a file here")).to_be_visible()
    page.evaluate(_DROP, [name, text])


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def run(page, name="Estimate"):
    """Presses a button that makes a job, and returns that job's id once its result is shown."""
    before = page.url
    press(page, name)
    page.wait_for_url(lambda url: url != before and "#/jobs/" in url)
    expect(answer(page)).to_be_visible()
    return page.url.rsplit("/", 1)[1]


def answer(page):
    return page.get_by_role("region", name="Answer")


def settled(page):
    expect(page.locator("h1")).to_be_visible()
    expect(page.locator(".busy:visible")).to_have_count(0)


def value_of(page, name):
    rows = page.get_by_role("region", name="Estimates").get_by_role("row")
    return rows.filter(has=page.get_by_text(name, exact=True)).locator("td.number").first


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=name).click()
    return download.value.path().read_text(encoding="utf-8")
