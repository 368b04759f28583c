"""Says why a score is null, and when one is approximate.

Both follow from yes-or-no facts about a period, such as "inventories is null". A million periods share a few hundred
combinations of them, so the words are put together once per combination, and each period keeps only its `notes_id`.
"""

import polars as pl

from forewarn.derive.lineage import Lineage
from forewarn.engine import Database, expose, fetch
from forewarn.scoring.catalogue import Catalogue
from forewarn.scoring.model import Model

_BITS_PER_WORD = 64


def conditions_of(catalogue: Catalogue) -> list[str]:
    """The facts to ask SQL for, each as a column named by its own text."""
    lineage = catalogue.lineage
    used = dict.fromkeys(term.indicator for model in catalogue.models.values() for term in model.terms)
    gaps = {gap.condition for name in used for gap in lineage.gaps(name)}
    return sorted(gaps.union(*map(lineage.approximations, used)))


def write_notes(db: Database, catalogue: Catalogue, facts: pl.DataFrame) -> tuple[pl.Series, pl.DataFrame]:
    """Each period's notes_id, and the notes: a row per notes_id and model.

    `facts` has the conditions, "unknown:<indicator>" for each term and "unscored:<model>" for each model.
    """
    combination = _combination_numbers(facts)
    examples = facts.with_columns(combination=combination).filter(pl.col("combination").is_first_distinct())
    notes = (
        examples.lazy()
        .select(
            "combination",
            *(_note(name, model, catalogue.lineage).alias(f"note:{name}") for name, model in catalogue.models.items()),
        )
        .unpivot(index="combination", variable_name="model", value_name="note")
        .with_columns(pl.col("model").str.strip_prefix("note:"))
        .collect()
    )
    # Named by their words, so that the same notes get the same id in every batch and run.
    words = notes.group_by("combination").agg(pl.col("note").str.join("\n"))
    expose(db, "internal.note_words", words)
    ids = fetch(db, "select combination, md5_number_lower(note) as notes_id from internal.note_words")
    table = notes.join(ids.unique("notes_id"), on="combination").select(
        "notes_id",
        "model",
        reason=pl.when(~pl.col("note").is_in(["", "~"])).then("note"),
        is_approximate=pl.col("note") == "~",
    )
    return combination.replace_strict(ids["combination"], ids["notes_id"], return_dtype=pl.UInt64), table


def _combination_numbers(facts: pl.DataFrame) -> pl.Series:
    """Equal for rows with equal facts. Facts that never vary, or that repeat another, are left out first."""
    varying: dict[int, list[pl.Series]] = {}
    for column in facts.iter_columns():
        count = int(column.sum())
        if 0 < count < facts.height and not any(column.equals(seen) for seen in varying.get(count, [])):
            varying.setdefault(count, []).append(column)
    names = [column.name for alike in varying.values() for column in alike]
    words = [
        pl.sum_horizontal(
            pl.col(name).cast(pl.UInt64) * pl.lit(2**bit, pl.UInt64)
            for bit, name in enumerate(names[start : start + _BITS_PER_WORD])
        ).alias(str(start))
        for start in range(0, len(names), _BITS_PER_WORD)
    ]
    if not words:
        return pl.zeros(facts.height, pl.UInt64, eager=True)
    return facts.select(words[0] if len(words) == 1 else pl.struct(words).rank("dense").cast(pl.UInt64)).to_series()


def _note(name: str, model: Model, lineage: Lineage) -> pl.Expr:
    """The reason for a null score, "~" for an approximate one, else ""."""
    holds: dict[str, list[pl.Expr]] = {}
    approximate = [pl.lit(False)]
    for term in model.terms:
        is_unknown = pl.col(f"unknown:{term.indicator}")
        approximate += [pl.col(condition) for condition in lineage.approximations(term.indicator)]
        if term.if_unknown is not None:
            approximate.append(is_unknown)
            continue
        gaps = lineage.gaps(term.indicator)
        for gap in gaps:
            holds.setdefault(gap.reason, []).append(is_unknown & pl.col(gap.condition))
        unexplained = pl.all_horizontal(is_unknown, *(~pl.col(gap.condition) for gap in gaps))
        holds[f"{term.indicator} has no finite value"] = [unexplained]
    reasons = [pl.when(pl.any_horizontal(cases)).then(pl.lit(reason)) for reason, cases in holds.items()]
    reason = pl.concat_str(*reasons, pl.lit(None, pl.String), separator="; ", ignore_nulls=True)
    return (
        pl.when(pl.col(f"unscored:{name}"))
        .then(reason.replace("", "the score is too large to be a number"))
        .when(pl.any_horizontal(approximate))
        .then(pl.lit("~"))
        .otherwise(pl.lit(""))
    )
