from tests.builders import component, turbine, uncertain, weibull, work
from uptower.core.model.turbine import Turbine
from uptower.reports.inputs import inputs_of
from uptower.reports.report import Table


def cells_of(*components):
    parts = inputs_of(Turbine.model_validate(turbine(*components)))
    tables = [part for part in parts if isinstance(part, Table)]
    return {column.name: list(column.cells) for table in tables for column in table.columns}


def test_options_that_are_off_are_left_out_but_a_zero_that_was_asked_for_is_not():
    shown = str(cells_of(component("a", weibull(2, 9), corrective=work(cost=0))))
    assert "cost\\xa00" in shown
    assert "kept" not in shown
    assert "hands" not in shown
    assert "kept" in str(cells_of(component("a", weibull(2, 9), corrective=work(age_kept=0.5))))


def test_uncertain_lives_stay_in_tables_with_their_ranges_in_words():
    life = uncertain(weibull(2, 900), shape=(1.5, 3), mean_days=(500, 1200))
    life["uncertainty"]["alternatives"] = [{"probability": 0.1, "age_kept": 1}] * 2
    cells = cells_of(*(component(f"part {number}", life) for number in range(9)))
    assert cells["mean_days"] == ["500 to 1,200"] * 9
    assert cells["alternatives"][0] == "2, with a probability of 20\N{NO-BREAK SPACE}% in all"
