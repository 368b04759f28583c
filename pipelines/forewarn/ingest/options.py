"""How to read a file where it does not say so itself."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class ReadOptions:
    unit: float | None = None
    company: str | None = None
    mapping: dict[str, str] = field(default_factory=dict)
    # A column to carry through as the Float64 column `label`, for backtests and fitting.
    label: str | None = None
    # The rest settle what a table leaves open. Filings state all of it themselves.
    decimal: Literal["comma", "point"] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    encoding: str | None = None
    scope: Literal["standalone", "consolidated"] | None = None
    currency: str | None = None
    # The length of periods that are given only by a year, a quarter or an end date.
    months: int | None = None
    # Quarters and interim dates head figures that run from 1 January.
    year_to_date: bool = False
