"""The second step of a run: score what needs it, and stage the database and the exports."""

import shutil
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import duckdb
import polars as pl

import forewarn
from forewarn.engine import open_database, open_read_only
from forewarn.ingest.side_files import SideTables, find_side_files, read_side_files
from forewarn.job.definitions import definitions_of, describe_changes
from forewarn.job.intake import Intake
from forewarn.job.run import Run
from forewarn.job.workers import Workers
from forewarn.publish.alerts import find_alerts
from forewarn.publish.database import Publication
from forewarn.publish.exports import EXPORTS, write_exports
from forewarn.publish.history import history_tables
from forewarn.record.batches import split_by_company
from forewarn.record.tables import SCHEMAS, Record
from forewarn.record.warehouse import FORMAT_VERSION, Manifest

# Past this size, a run with nothing new does not copy the database only to add its own row to `runs`.
LARGEST_IDLE_COPY = 64 * 2**20


@dataclass(frozen=True)
class Built:
    manifest: Manifest  # to commit
    rejections: pl.DataFrame


@dataclass(frozen=True)
class _Scoring:
    record: Record
    companies: int = 0
    periods: int = 0
    alerts: int = 0


def build(run: Run, intake: Intake, workers: Workers) -> Built:
    warehouse = run.warehouse
    side_files = find_side_files(warehouse.portfolios, warehouse.inflation)
    side = read_side_files(side_files, warehouse.folder)
    rejections = pl.concat([intake.rejections, side.issues.filter(pl.col("severity") == "rejected")], how="diagonal")
    manifest = replace(
        run.manifest,
        definitions=definitions_of(run.method),
        side_files=[f"{path.name} {path.stat().st_size} {path.stat().st_mtime_ns}" for path in side_files],
    )
    cause = _cause_to_rebuild(run, manifest)
    notes = [intake.note, f"Scored every company again: {cause}" if cause and run.manifest.runs else ""]

    def logged(scoring: _Scoring) -> Manifest:
        row = _run_row(run, intake, scoring, rejections.height, ". ".join(filter(None, notes)))
        return replace(manifest, parts=scoring.record.parts, runs=[*manifest.runs, row])

    if not cause and _is_idle(run, intake, manifest):
        return Built(logged(_Scoring(intake.record)), rejections)

    touched = pl.concat([intake.loaded, intake.forgotten])
    company_count = run.record.scan("standing").select(pl.len()).collect().item()
    # For most of a large warehouse, starting afresh is quicker than deleting, and leaves no dead space.
    is_new = bool(cause) or len(touched) > max(1000, company_count / 2)
    staged = warehouse.staged(warehouse.database)
    shutil.rmtree(warehouse.staging, ignore_errors=True)
    staged.parent.mkdir()
    if not is_new:
        shutil.copyfile(warehouse.database, staged)
    with open_database(staged) as db:
        publication = Publication(db, is_new)
        after = logged(_score(run, intake, workers, publication, None if is_new else touched))
        run.progress("Publishing", 0, 1)
        _finish(run, publication, after, side)
    return Built(replace(after, published_run=run.id), rejections)


def _cause_to_rebuild(run: Run, manifest: Manifest) -> str:
    if changes := describe_changes(run.manifest.definitions, manifest.definitions):
        return changes
    if run.request.full:
        return "a full rebuild was asked for"
    return "" if _is_as_published(run) else "forewarn.duckdb is missing, changed, or open for writing elsewhere"


def _is_as_published(run: Run) -> bool:
    if Path(f"{run.warehouse.database}.wal").exists():
        return False
    try:
        with open_read_only(run.warehouse.database) as db:
            return db.execute("select max(run_id) from runs").fetchall() == [(run.manifest.published_run,)]
    except duckdb.Error:
        return False


def _is_idle(run: Run, intake: Intake, manifest: Manifest) -> bool:
    return (
        intake.is_empty
        and manifest.side_files == run.manifest.side_files
        and all((run.warehouse.exports / f"{name}.parquet").exists() for name in EXPORTS)
        and run.warehouse.database.stat().st_size > LARGEST_IDLE_COPY
    )


def _score(run: Run, intake: Intake, workers: Workers, publication: Publication, only: pl.Series | None) -> _Scoring:
    """Scores all companies, or `only` some, and notes what that changes."""
    record = intake.record
    if only is not None and only.is_empty():
        return _Scoring(record)
    batches = split_by_company(record, only, workers.least_batches)
    assessments = workers.score(batches, run.method, run.id)
    if only is not None:
        publication.remove(only)
    latest_parts, restatements, periods = [], [], 0
    run.progress("Scoring", 0, len(batches))
    for assessment in assessments:
        publication.add(assessment)
        flags = assessment.tables["risk_flags"]
        latest_parts.append(flags.filter("is_latest").select(*SCHEMAS["standing"]))
        restatements.append(assessment.restatements)
        periods += flags.height
        run.progress("Scoring", 1, len(batches))

    earlier, latest = record.scan("standing").collect(), pl.concat(latest_parts)
    alerts = find_alerts(earlier, latest, pl.concat(restatements), intake.loaded, intake.forgotten)
    untouched = earlier.clear() if only is None else earlier.filter(~pl.col("company_id").is_in(only.implode()))
    record = record.replaced("standing", pl.concat([untouched, latest]))
    record = record.appended("alerts", alerts.with_columns(run_id=run.id))
    return _Scoring(record, latest.height, periods, alerts.height)


def _finish(run: Run, publication: Publication, manifest: Manifest, side: SideTables) -> None:
    record = Record(run.warehouse.record, manifest.parts)
    for table, rows in history_tables(record, manifest.runs, side).items():
        publication.replace(table, rows)
    publication.finish(run.method.catalogue)
    # Closing would checkpoint too, but would keep quiet about a full disk.
    publication.db.execute("checkpoint")
    write_exports(publication.db, run.method.catalogue, run.warehouse.staged(run.warehouse.exports))


def _run_row(run: Run, intake: Intake, scoring: _Scoring, rejections: int, note: str) -> dict[str, Any]:
    return {
        "run_id": run.id,
        "started_at": run.started_at.isoformat(timespec="microseconds"),
        "finished_at": datetime.now(UTC).isoformat(timespec="microseconds"),
        "files_read": intake.files["read"],
        "files_unchanged": intake.files["unchanged"] + intake.files["copy"],
        "files_skipped": intake.files["skipped"],
        "rejections": rejections,
        "statements_loaded": intake.statements,
        "companies_scored": scoring.companies,
        "periods_scored": scoring.periods,
        "alerts": scoring.alerts,
        "note": note or None,
        # A webhook's address is often its password.
        "settings": run.settings.model_dump_json(exclude={"webhook_url"}),
        "forewarn_version": forewarn.__version__,
        "format_version": FORMAT_VERSION,
    }
