"""What the reports say of uncertain plans and of forecasts."""

from tests.builders import component, example, exponential, turbine, uncertain, weibull, work
from tests.reports.pages import reported


def test_a_doubtful_period_says_so_and_names_the_overhaul_that_does_not_pay():
    life = uncertain(
        weibull(1.5, 900), shape=(0.7, 3), alternatives=[{"probability": 0.1, "age_kept": 0.3}]
    )
    parts = [
        component("seal", life, preventive=work(150, 1)),
        component("drive", exponential(0.1), preventive=work(100, 1)),
    ]
    page, rows = reported("maintenance-period", {"turbine": turbine(*parts)})
    assert "the records cannot tell; a service without “drive” does better" in page.answer
    assert "turbine life of 20 years" in " ".join(page.texts("p"))
    assert rows[0]["policy"] == "best subset"
    assert float(rows[0]["cost_per_year_low"]) < float(rows[0]["cost_per_year_high"])


def test_a_forecasts_csv_has_every_component_and_year():
    page, rows = reported("forecast", example("forecast") | {"horizon_days": 900})
    assert "contract is the cheaper choice" in " ".join(page.texts("p"))
    assert len({(row["component"], row["year"]) for row in rows}) == len(rows) == 5 * 4


def test_a_forecast_with_no_costs_gives_counts_alone():
    part = component("a", exponential(2), corrective={"hours": 0})
    request = {"turbine": turbine(part), "fleet": [{"id": "T1"}], "horizon_days": 73, "seed": 1}
    page, rows = reported("forecast", request)
    assert page.answer == "In the next 73 days, expect 0.4 failures (P10 to P90: 0 to 1)."
    assert "cost" not in rows[0]
