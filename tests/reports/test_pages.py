import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.builders import component, example, turbine, weibull
from tests.deployment import environment
from tests.reports.pages import reported, rows_of, solved
from uptower.core.numerics.estimate import Estimate
from uptower.reports.page import Origin, page_of
from uptower.reports.report import Bounded, Column, Table
from uptower.reports.spreadsheet import csv_of
from uptower.reports.wording import heading_of, number, percent, shortened

NAMES = ["<script>", "$x^2$", "=1+1", "_hidden", "齿轮箱 مولد", '" id="a" url(#b) $\\']


@pytest.mark.filterwarnings("error")
def test_a_name_stays_text_in_the_page_its_legends_and_the_csv():
    parts = [component(name, weibull(2, 1000 + index)) for index, name in enumerate(NAMES)]
    page, rows = reported("reliability", {"turbine": turbine(*parts)})
    assert "“<script>”" in page.answer
    for name in NAMES:
        assert page.texts("text").count(name) == 2  # in a legend, and beside a bar
        assert name in page.texts("td")
    assert [row["name"] for row in rows[1:]] == [name.replace("=1", "'=1") for name in NAMES]


def test_reports_drawn_at_once_are_the_same_as_one_drawn_alone():
    job = (*solved("remaining-life", example("remaining-life")), Origin("1"))
    with ThreadPoolExecutor(3) as threads:
        pages = set(threads.map(lambda _: page_of(*job), range(3)))
    assert pages == {page_of(*job)}


def test_the_service_starts_without_matplotlib():
    code = "import sys, uptower.api.app; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.call([sys.executable, "-c", code], env=environment()) == 0


def test_the_csv_disarms_text_and_keeps_numbers_whole():
    texts = ["=1+1", "+1", "-1", "@a", "  =1", "a;=1", 'a,"b"', "a-b"]
    figures = [-1 / 3, 1e-300, 7, None, True, Estimate.around(2, 1), Bounded(2, 1, None), 0.0]
    rows = rows_of(csv_of(Table("", [Column("=name", texts), Column("x", figures)])))
    safe = ["'=1+1", "'+1", "'-1", "'@a", "'  =1", "a;'=1", 'a,"b"', "a-b"]
    assert [row["'=name"] for row in rows] == safe
    assert [row["x"] for row in rows[:5]] == [repr(-1 / 3), "1e-300", "7", "", "true"]
    assert [(row["x_low"], row["x_high"]) for row in rows[5:7]] == [("1.0", "3.0"), ("1", "")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (number(51412.3), "51,412"),
        (number(-0.0123456), "-0.01235"),
        (number(4_679_339), "4.679 million"),
        (number(1e300), "1e+300"),
        (percent(0.358), "35.8 %"),
        (percent(0.98), "98 %"),
        (percent(0.9999987), "99.99987 %"),
        (heading_of("mttf_days"), "MTTF (days)"),
        (heading_of("price_per_mwh"), "Price per MWh"),
        (shortened("a long name, number 17", 12), "a long…er 17"),
    ],
)
def test_wording(text, expected):
    assert text.replace("\N{NO-BREAK SPACE}", " ") == expected
