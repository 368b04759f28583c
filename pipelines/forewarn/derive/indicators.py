"""The `indicators` view: the bundled layers of SQL, then the indicators that model files add."""

import tomllib
from functools import cache
from pathlib import Path

from forewarn.derive.formula import Formula, parse_select
from forewarn.dictionary.items import ITEMS
from forewarn.engine import Database, create_view, define_view, quote_name, sql_text

_FORMULA_LAYERS = ("indicators/quantities", "indicators/lags", "indicators/averages", "indicators/ratios")

PERIOD_COLUMNS = [
    "company_id",
    "scope",
    "period_start",
    "period_end",
    "months",
    "prior_period_end",
    "currency",
    "is_comparative",
    "flow_basis",
    "flow_periods",
]


@cache
def bundled_formulas() -> dict[str, Formula]:
    return {str(formula.alias): formula for layer in _FORMULA_LAYERS for formula in parse_select(sql_text(layer))}


@cache
def indicator_labels() -> dict[str, dict[str, str]]:
    """English and Polish names of the numeric columns of `indicators`."""
    path = Path(__file__).parents[1] / "dictionary" / "indicators.toml"
    items = {item.name: {"en": item.en, "pl": item.pl} for item in ITEMS.values()}
    return items | tomllib.loads(path.read_text(encoding="utf-8"))


def define_indicators(db: Database, added: dict[str, Formula], is_scratch: bool = False) -> None:
    """Needs `statements` and `internal.odd_length_statements`."""
    for layer in ("indicators/annual_statements", *_FORMULA_LAYERS):
        define_view(db, layer, is_scratch=is_scratch)
    columns = list(dict.fromkeys([*PERIOD_COLUMNS, *ITEMS, *bundled_formulas()]))
    columns += [guarded(name, formula) for name, formula in added.items()]
    create_view(db, "indicators", f"select {', '.join(columns)} from internal.ratios", is_scratch)


def guarded(name: str, formula: Formula) -> str:
    """One company's logarithm of zero must not fail the run, nor its division by zero become infinity."""
    return f"try(finite(cast({formula.sql} as double))) as {quote_name(name)}"
