"""What a forecast answers."""

from uptower.core.contract.analysis import Result
from uptower.core.contract.schema import Output


class Outlook(Output):
    """What a count or a cost will come to, given both chance and any uncertainty of the lives."""

    mean: float
    """The expected value."""
    p10: float
    """It will be at most this with a probability of 10 %."""
    p50: float
    """The median."""
    p90: float
    """It will be at most this with a probability of 90 %: a cautious budget."""


class ComponentYear(Output):
    """One component in one year, over the whole fleet."""

    year: int
    """1 is the 365 days from today."""
    failures: Outlook
    """How many fail."""
    cost: Outlook | None
    """Work and lost production, not discounted; null if some work has no `cost`."""


class ForecastYear(ComponentYear):
    """All components in one year."""

    days: float
    """Its length. The horizon may cut the last year short."""
    downtime_cost: Outlook
    """The part of `cost` that is lost production."""


class ComponentForecast(Output):
    """One component over the whole fleet and horizon. A farm's components of one name are one."""

    name: str
    """The component's name."""
    failures: Outlook
    """How many fail."""
    cost: Outlook | None
    """Work and lost production, not discounted; null if its work has no `cost`."""
    years: list[ComponentYear]
    """The same, year by year."""


class TurbineAtRisk(Output):
    """What to expect of one turbine in the first year."""

    id: str
    """The id of the turbine, or of its entry in the fleet."""
    count: int
    """How many turbines the entry stands for. The figures are for each of them."""
    expected_failures: float
    """Its expected failures in the first year."""
    expected_cost: float | None
    """Their expected cost; null if some work has no `cost`."""
    component: str
    """The component that adds most to its risk."""


class SpareStock(Output):
    """How many of a part to hold, if one is ordered whenever one is used."""

    name: str
    """The spare's name."""
    lead_days: float
    """Its lead time, in calendar days."""
    service_level: float
    """The probability with which the stock lasts through a lead time."""
    expected_demand: float
    """The failures to expect in the lead time that begins today."""
    stock: int
    """The least stock that covers them."""
    stock_by_year: list[int]
    """The same, for the lead time that begins with each year."""


class ContractComparison(Output):
    """The contract against paying as things fail. Money is in present value over the horizon."""

    chance_cheaper: float
    """The probability that the fees come to less than the costs that the contract covers."""
    fees: float
    """All its fees."""
    covered_cost: Outlook
    """The costs that it covers."""
    expected_saving: float
    """Their mean, less the fees. It is negative if the contract is dearer on average."""
    break_even_fee_per_year: float
    """The fee at which the expected saving is 0."""


class ForecastResult(Result):
    """The failures and costs ahead."""

    failures: Outlook
    """Failures of all components, over the whole fleet and horizon."""
    cost: Outlook | None
    """Work and lost production, not discounted; null if some work has no `cost`."""
    downtime_cost: Outlook
    """The part of `cost` that is lost production."""
    service_cost: float | None
    """The part of `cost` that is due to the `service`, with its lost production."""
    present_value: Outlook | None
    """`cost`, with each part discounted from the day on which it falls."""
    years: list[ForecastYear]
    """Year by year. Means add up to the total, but percentiles do not."""
    components: list[ComponentForecast]
    """Component by component."""
    turbines_at_risk: list[TurbineAtRisk]
    """Up to 20 turbines, by falling expected cost in the first year; by failures if unpriced."""
    spares: list[SpareStock]
    """The stock of each spare."""
    contract: ContractComparison | None
    """Null if none was given."""
    operating_share: float
    """The share of the horizon for which the turbines are expected to run, and so to age."""
    futures: int
    """How many simulated futures the percentiles and chances rest on."""
