"""Decides which files need reading, and adds what they hold to the record."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from forewarn.ingest.batch import Batch
from forewarn.ingest.files import InputFile
from forewarn.ingest.reading import PERIOD_KEY, STATEMENTS, conform
from forewarn.record.tables import Record

FORGOTTEN = "forgotten"


def current_files(record: Record) -> pl.LazyFrame:
    """The last version seen of each file."""
    return record.scan("files").filter(pl.col("seen_in") == pl.col("seen_in").max().over("file"))


def current_issues(record: Record) -> pl.LazyFrame:
    """What reading found. Once a file is mended and read again, its old findings are gone."""
    return record.scan("issues").join(current_files(record), on=["file", "load_id"], how="semi")


def files_to_read(record: Record, files: Sequence[InputFile], named: Sequence[Path], reread: bool) -> list[InputFile]:
    """New and changed files. A forgotten one comes back only when it changes or is `named` outright."""
    if reread:
        return list(files)
    known = current_files(record).select("file", "stamp", "digest", "status").collect().rows_by_key("file", unique=True)
    wanted = []
    for file in files:
        stamp, digest, status = known.get(file.source, (None, None, None))
        # What stopped a rejected file may lie outside it: a permission, a missing neighbour, an older forewarn.
        if status == "rejected" or (status == FORGOTTEN and file.path in named):
            wanted.append(file)
        elif stamp != file.stamp:
            wanted.append(replace(file, known_digest=digest))
    return wanted


def add_batch(
    record: Record, batch: Batch, files: Sequence[InputFile], load_id: int, reread: bool
) -> tuple[Record, pl.DataFrame]:
    """The record with the batch in it, and each file's `status` in this run."""
    before = current_files(record).collect()
    stamps = pl.DataFrame({"file": [file.source for file in files], "stamp": [file.stamp for file in files]})
    seen = batch.files.join(stamps, on="file").join(before, on="file", how="left", suffix="_before")

    loaded_digests = record.scan("files").filter(pl.col("status") == "read").select("digest").collect()["digest"]
    is_same = pl.col("digest").eq_missing(pl.col("digest_before"))
    is_unchanged = (pl.col("status") == "unchanged") | (
        is_same & (pl.col("status") == pl.col("status_before")) & pl.col("status").is_in(["rejected", "skipped"])
    )
    # A moved or copied file must not win again as the latest source. One put back as it once was should.
    is_copy = pl.col("status_before").ne_missing("read") & pl.col("digest").is_in(loaded_digests.implode())
    outcomes = seen.with_columns(
        outcome=pl.when(is_unchanged & (not reread))
        .then(pl.lit("unchanged"))
        .when(is_copy & (pl.col("status") == "read") & (not reread))
        .then(pl.lit("copy"))
        .otherwise("status")
    )

    is_kept = pl.col("outcome") == "unchanged"
    index = outcomes.filter(~is_kept | (pl.col("stamp") != pl.col("stamp_before"))).select(
        "file",
        "stamp",
        "digest",
        load_id=pl.when(is_kept).then("load_id").otherwise(load_id),
        status=pl.when(is_kept).then("status_before").otherwise("outcome"),
        seen_in=load_id,
    )
    reading = batch.reading
    for table, frame, wanted in [
        ("statements", _changed_rows(record, batch, before), ["read"]),
        ("lines", reading.lines, ["read"]),
        ("origins", reading.origins, ["read"]),
        ("issues", reading.issues, ["read", "copy", "rejected", "skipped"]),
    ]:
        unwanted = outcomes.filter(~pl.col("outcome").is_in(wanted))["file"]
        rows = frame.filter(~pl.col("file").is_in(unwanted.implode())) if len(unwanted) else frame
        record = record.appended(table, rows.with_columns(load_id=pl.lit(load_id, pl.Int32)))
    return record.appended("files", index), outcomes.select("file", status="outcome")


def _changed_rows(record: Record, batch: Batch, before: pl.DataFrame) -> pl.DataFrame:
    """Leaves out the rows that an earlier version of the same table already gave, so a growing export stays cheap."""
    rows = batch.reading.statements
    revised = batch.files.filter(pl.col("status") == "read").join(before, on="file", how="semi")
    tables = revised.join(batch.reading.lines, on="file", how="anti")["file"]
    if rows.is_empty() or tables.is_empty():
        return rows
    key = [name for name in PERIOD_KEY if name != "period_start"]
    stored = record.scan("statements").filter(pl.col("file").is_in(tables.implode())).collect()
    stored = stored.filter(pl.col("load_id") == pl.col("load_id").max().over(key))
    known = {*rows.columns, *stored.columns} - {"source_row"}
    figures = {name: dtype for name, dtype in STATEMENTS.items() if name in known}
    is_known = conform(rows, figures).hash_rows().is_in(conform(stored, figures).hash_rows().implode())
    # Periods that end on one day compete as a group, so they are kept or left out together.
    return rows.join(rows.filter(~is_known), on=key, how="semi")
