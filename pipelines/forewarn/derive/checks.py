"""Warnings about statements that were loaded but look wrong."""

from collections.abc import Sequence

import polars as pl

from forewarn.derive.statements import FORM_SECTIONS, KEY, SECTIONS, Merged, merge_sources
from forewarn.dictionary.items import ITEMS
from forewarn.engine import Database, fetch, sql_names, sql_text

_ITEMS_NAMED = 4


def check_statements(db: Database, merged: Merged) -> pl.DataFrame:
    """Needs `statements` and `companies`."""
    found = fetch(db, " union all ".join(f"({sql_text(name)})" for name in sql_names("checks")))
    return found if merged.choices.is_empty() else pl.concat([found, _disagreements(merged)])


def restatements(db: Database, merged: Merged, load_id: int) -> pl.DataFrame:
    """The stored periods whose figures the given load changes: the key, `before` and `after`."""
    is_new = pl.col("load_id") == load_id
    reloaded = merged.rows.select("period_id", "load_id").filter(is_new)["period_id"]
    earlier = merged.rows.filter(~is_new, pl.col("period_id").is_in(reloaded.implode()))
    if earlier.is_empty():
        return merged.statements.clear().select(*KEY, before=pl.lit("", pl.String), after=pl.lit("", pl.String))
    before = merge_sources(db, earlier.drop("row_id", "period_id", "series_id")).statements
    items = [item for item in ITEMS if item in before.columns and item in merged.statements.columns]
    pairs = before.join(merged.statements, on=KEY, suffix=":used")

    def is_restated(item: str) -> pl.Expr:
        """Filling in what was unknown restates nothing, and nor does a year that follows its last quarter."""
        is_comparable = (pl.col("months") == pl.col("months:used")) | (ITEMS[item].kind != "flow")
        return is_comparable & pl.col(item).is_not_null() & pl.col(item).ne_missing(pl.col(f"{item}:used"))

    def changed(suffix: str) -> pl.Expr:
        return _listed(
            [pl.when(is_restated(item)).then(pl.format(f"{item} {{}}", _amount(item + suffix))) for item in items]
        )

    return pairs.select(*KEY, before=changed(""), after=changed(":used")).filter(pl.col("before") != "")


def _disagreements(merged: Merged) -> pl.DataFrame:
    """Rows that lost to another source, and say something else."""
    competing = merged.rows.filter(pl.col("period_id").is_in(merged.choices["period_id"].implode()))
    # An overwritten file's older figures are history, not a disagreement.
    current = competing.filter(pl.col("load_id") == pl.col("load_id").max().over("period_id", "source"))
    pairs = current.join(merged.statements, on="period_id", suffix=":used")
    is_same_length = ((pl.col("period_start") - pl.col("period_start:used")).dt.total_days().abs() < 16) | pl.col(
        "is_comparative"
    )
    differs = {
        item: _differs(item) & (is_same_length | (ITEMS[item].kind != "flow"))
        for section in FORM_SECTIONS
        for item in SECTIONS[section]
        if item in current.columns
    }
    differences = [
        pl.when(does).then(pl.format(f"{item} {{}} against {{}}", _amount(item), _amount(f"{item}:used")))
        for item, does in differs.items()
    ]
    winner = pl.coalesce(
        *(pl.when(does).then(f"{ITEMS[item].section}_source") for item, does in differs.items()), "source:used"
    )
    is_other_currency = pl.col("currency") != pl.col("currency:used")
    listed = pl.col("listed")
    findings = [
        (is_other_currency, "currencies_disagree", "its figures in {} are not used; the period is in {}, from {}",
         ["currency", "currency:used", "source:used"]),
        ((listed != "") & pl.col("is_comparative"), "comparative_differs",
         "its comparative column differs from {}, which is used: {}", ["winner", "listed"]),
        (listed != "", "sources_disagree", "it differs from {}, which is used: {}", ["winner", "listed"]),
        (~is_same_length, "overlapping_period",
         "its period from {} has no row of its own, since the one from {} in {} ends on the same day",
         ["period_start", "period_start:used", "source:used"]),
    ]  # fmt: skip
    code = pl.coalesce(pl.when(holds).then(pl.lit(name)) for holds, name, _, _ in findings)
    message = pl.coalesce(pl.when(holds).then(pl.format(words, *columns)) for holds, _, words, columns in findings)
    return (
        pairs.with_columns(listed=_listed(differences), winner=winner)
        .select("source", "company_id", "period_end", code=code, message=message)
        .drop_nulls("code")
    )


def _differs(item: str) -> pl.Expr:
    """By more than 0.1%, and by more than rounding to whole units or to thousands explains."""
    offered, used = pl.col(item), pl.col(f"{item}:used")
    rounding = pl.when((offered % 1000 == 0) != (used % 1000 == 0), used.abs() > 50_000).then(500).otherwise(1)
    return (offered - used).abs() > pl.max_horizontal(rounding, 0.001 * used.abs())


def _amount(column: str) -> pl.Expr:
    return pl.col(column).round(2).cast(pl.String).str.strip_suffix(".0").fill_null("unknown")


def _listed(phrases: Sequence[pl.Expr]) -> pl.Expr:
    """The first few phrases that are not null, and a mark where there are more."""
    joined = pl.concat_str(*phrases, pl.lit(None, pl.String), separator="; ", ignore_nulls=True)
    return joined.str.replace(rf"^((?:[^;]*; ){{{_ITEMS_NAMED}}}).*", "${1}…")
