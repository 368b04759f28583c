"""The dates of a form's columns, which may depend on the company's other columns."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from forewarn.ingest.tables.findings import option
from forewarn.ingest.tables.periods import Period
from forewarn.ingest.tables.pieces import Context


@dataclass(frozen=True)
class Calendar:
    """What all of one company's columns show."""

    ends: frozenset[date]
    months_by_year: dict[int, int]


class UnclearLength(Exception):
    pass


def bounds_of(
    period: Period, months: int | None, siblings: list[Period], has_flows: bool, calendar: Calendar, context: Context
) -> tuple[date, date]:
    options = context.options
    months = months or (calendar.months_by_year.get(period.end.year) if period.is_bare_year else None) or options.months
    if not (has_flows and period.is_bare_date) or months or options.year_to_date:
        return period.bounds(months, options.year_to_date)
    settle = f"{option('months')} or {option('year_to_date')}"
    if _is_quarterly(siblings):
        raise UnclearLength(f"its figures may be for one quarter or for the year to date; settle it with {settle}")
    if period.end.month == 12:
        return period.bounds()
    # Beside a December year end, any other date is that of an interim statement.
    is_interim = any(end.month == 12 for end in calendar.ends)
    taken = "as running from 1 January" if is_interim else "as twelve months"
    context.findings.warn(
        "period_length_assumed",
        f"the period that ends on {period.end} states no length, and was taken {taken}; {settle} sets it",
    )
    return period.bounds(None, year_to_date=is_interim)


def _is_quarterly(periods: list[Period]) -> bool:
    ends = sorted({period.end for period in periods if period.is_bare_date})
    return sum((later - earlier).days < 100 for earlier, later in pairwise(ends)) > 1
