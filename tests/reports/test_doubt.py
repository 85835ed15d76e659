"""Reports of results whose inputs are uncertain, and of degradation under either model."""

import pytest

from tests.builders import component, example, turbine, weibull, work
from tests.reports.pages import Page, reported, rows_of, solved
from uptower.reports.kinds import REPORTS
from uptower.reports.page import Origin, page_of
from uptower.reports.spreadsheet import csv_of

UNCERTAIN = example("replacement-age.uncertain")
WARRANTY = example("warranty.uncertain") | {"genetic_algorithm": {"generations": 2}}


@pytest.mark.parametrize(
    ("kind", "request_", "column"),
    [
        ("reliability", UNCERTAIN, "mttf_days_low"),
        ("replacement-age", UNCERTAIN, "chance_better"),
        ("importance", UNCERTAIN | {"times_days": [500, 1000]}, "chance_first"),
        ("markov", UNCERTAIN, "availability_high"),
        ("warranty", WARRANTY | {"age_reductions": []}, "cost_high"),
        ("remaining-life", example("remaining-life.linear"), "failure_probability_low"),
        ("condition-maintenance", example("condition-maintenance.linear"), "periodic_cost_low"),
    ],
)
def test_a_report_shows_intervals_and_confidence(kind, request_, column):
    analysis, request, result = solved(kind, request_)
    report = REPORTS[kind](request, result)
    page = Page(page_of(analysis, request, result, Origin("9.9")))
    page.check()
    assert any(row[column] for row in rows_of(csv_of(report.table)))
    assert "% interval" in page.html
    if kind not in ("markov", "remaining-life"):
        assert result.confidence.summary in report.details


def answer_of(kind, document):
    return REPORTS[kind](*solved(kind, document)[1:]).answer


def test_linear_wear_is_reported_in_its_own_unit_even_if_it_was_not_asked_for():
    page, _ = reported("degradation-fit", {"series": example("degradation-fit.linear")["series"]})
    assert page.answer.endswith("in a straight line.")
    assert "Change since the first reading" in page.texts("text")


def test_a_fit_that_was_stored_without_a_draft_keeps_its_answer():
    _, request, result = solved("degradation-fit", example("degradation-fit"))
    stored = result.model_dump(exclude={"draft_process", "models", "model"})
    report = REPORTS["degradation-fit"](request, type(result)(**stored))
    assert "0.193\N{NO-BREAK SPACE}% a day" in report.answer


def test_no_renewal_is_advised_where_every_hazard_falls():
    part = component("a", weibull(0.7, 900), preventive=work(1))
    assert answer_of("importance", {"turbine": turbine(part)}).startswith("Renew nothing")


def test_with_no_costs_the_answer_names_the_most_critical_part():
    part = component("a", weibull(2, 900), corrective={"hours": 1})
    assert "matters most" in answer_of("importance", {"turbine": turbine(part)})
