import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.builders import example, long_request
from tests.deployment import Deployment
from uptower.core.analyses.registry import ANALYSES
from uptower.service.examples import examples_of

PATIENCE_MS = 60_000
MARKUP = "<script>alert(1)</script><img src=x> $x^2$ =1+1"

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium")
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture
def page(browser):
    """A tab whose scripts must not fail, break the security policy or put a key in a URL."""
    faults, urls = [], []
    with browser.new_context() as context:
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda error: faults.append(error.error))
        context.on("console", lambda line: "Security" in line.text and faults.append(line.text))
        context.on("request", lambda request: urls.append(request.url))
        yield context.new_page()
    assert faults == []
    assert [url for url in urls if "upt_" in url or "//127.0.0.1:" not in url] == []


def run_example_and_read_it(page):
    page.get_by_role("button", name="remaining-life", exact=True).click()
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Report").click()
    expect(opened.value.locator(".answer")).to_contain_text("349")
    expect(opened.value.locator(".answer")).to_have_css("border-left-width", "4px")
    opened.value.close()
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert download.value.suggested_filename.startswith("remaining-life-")
    assert download.value.path().read_bytes().startswith(b"\xef\xbb\xbftime_days,")


def give_key(page, key):
    page.get_by_label("API key").fill(key)
    page.get_by_role("button", name="Use this key").click()


def test_the_page_needs_no_key_offers_every_example_and_is_no_part_of_the_api(embedded):
    stranger = embedded.client("upt_wrong")
    home = stranger.get("/").raise_for_status()
    assert home.headers["content-security-policy"].startswith("default-src 'none'")
    assert all(f">{name}</button>" in home.text for kind in ANALYSES for name in examples_of(kind))
    assert "/" not in stranger.get("/openapi.json").json()["paths"]


def test_with_no_key_made_an_example_runs_at_a_click(page, tmp_path, warm_cache_dir):
    with Deployment(tmp_path, warm_cache_dir) as service:
        page.goto(service.url)
        expect(page.get_by_text("No jobs yet")).to_be_visible()
        run_example_and_read_it(page)
        expect(page.get_by_label("API key")).to_be_hidden()


def test_it_asks_for_a_key_and_then_works_the_same(page, embedded, embedded_client):
    page.goto(embedded.url)
    give_key(page, "upt_wrong")
    expect(page.get_by_text("unknown or revoked")).to_be_visible()
    give_key(page, embedded_client.key)
    run_example_and_read_it(page)
    page.get_by_role("button", name="Forget the key").click()
    expect(page.get_by_label("API key")).to_be_visible()
    expect(page.locator("#jobs tr")).to_have_count(0)


def test_jobs_show_their_progress_and_their_labels_as_text(page, embedded, embedded_client):
    for _ in range(20):
        embedded_client.submit("remaining-life", example("remaining-life"))
    embedded_client.submit("maintenance-period", long_request() | {"labels": {"note": MARKUP}})
    page.goto(embedded.url)
    give_key(page, embedded_client.key)
    newest = page.locator("#jobs tr").first
    expect(newest.locator(".labels")).to_have_text(f"note: {MARKUP}")
    expect(newest.get_by_role("progressbar")).to_be_visible()
    newest.get_by_role("button", name="Cancel").click()
    expect(newest.locator(".status")).to_have_text("cancelled")
    page.get_by_role("button", name="Older").click()
    expect(page.locator("#jobs tr")).to_have_count(1)
