"""The first step of a run: add new and changed files to the record, or take something out of it."""

from collections import Counter
from dataclasses import dataclass, field

import polars as pl

from forewarn.errors import UsageError
from forewarn.ingest.files import find_files
from forewarn.job.run import Run
from forewarn.job.workers import Workers
from forewarn.record.forgetting import forget_company, forget_source, source_names
from forewarn.record.loading import add_batch, current_issues, files_to_read
from forewarn.record.tables import Record


def _nobody() -> pl.Series:
    return pl.Series("company_id", dtype=pl.String)


@dataclass(frozen=True)
class Intake:
    record: Record
    rejections: pl.DataFrame  # of the files asked for, whether read now or before
    files: Counter[str] = field(default_factory=Counter)  # by status
    statements: int = 0
    loaded: pl.Series = field(default_factory=_nobody)  # companies
    forgotten: pl.Series = field(default_factory=_nobody)
    note: str = ""  # on what was forgotten

    @property
    def is_forgetting(self) -> bool:
        return bool(self.note)


def ingest(run: Run, workers: Workers) -> Intake:
    request, warehouse, record = run.request, run.warehouse, run.record
    if not request.paths:
        warehouse.inbox.mkdir(exist_ok=True)
    files = find_files(request.paths or [warehouse.inbox], request.reading, warehouse.folder)
    # A folder that holds the warehouse must not feed the results back in.
    own = {path.name for path in warehouse.own_paths}
    files = [file for file in files if file.source.partition("/")[0] not in own]
    wanted = files_to_read(record, files, [path.resolve() for path in request.paths], request.reread)

    size = workers.files_per_group
    groups = [wanted[start : start + size] for start in range(0, len(wanted), size)]
    statuses = Counter(unchanged=len(files) - len(wanted))
    if groups:
        run.progress("Reading files", 0, len(wanted))
    batches = workers.read(groups, lambda count: run.progress("Reading files", count, len(wanted)))
    for group, batch in zip(groups, batches, strict=True):
        record, outcomes = add_batch(record, batch, group, run.id, request.reread)
        statuses.update(dict(outcomes["status"].value_counts().iter_rows()))

    new_rows = record.scan("statements").filter(pl.col("load_id") == run.id)
    companies = new_rows.select("company_id").collect()["company_id"] if wanted else _nobody()
    asked_for = pl.col("file").is_in([file.source for file in files])
    rejections = current_issues(record).filter(asked_for, pl.col("severity") == "rejected").collect()
    return Intake(record.compacted(), rejections, statuses, len(companies), companies.unique())


def forget(run: Run, company: str | None, source: str | None, either: str | None) -> Intake:
    if either is not None:
        is_source = bool(source_names(run.record, either, run.warehouse.folder))
        company, source = (None, either) if is_source else (either, None)
    if company is not None:
        forgetting = forget_company(run.record, company)
    elif source is not None:
        forgetting = forget_source(run.record, source, run.warehouse.folder)
    else:
        raise UsageError("name a company or a source to forget")
    no_rejections = current_issues(run.record).clear().collect()
    note = f"Forgot {forgetting.description}"
    return Intake(forgetting.record, no_rejections, forgotten=forgetting.companies, note=note)
