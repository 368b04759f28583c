"""A whole run without Prefect."""

import json

from forewarn.errors import ForewarnError
from forewarn.job.build import Built, build
from forewarn.job.intake import forget, ingest
from forewarn.job.run import Progress, Run, begin, no_progress
from forewarn.job.settings import Request
from forewarn.job.summary import Summary, summarise
from forewarn.job.workers import LocalWorkers
from forewarn.record.transaction import commit
from forewarn.record.warehouse import Warehouse


def publish(run: Run, built: Built) -> Summary:
    summary = summarise(run.warehouse, built.manifest, built.rejections)
    commit(run.warehouse, run.manifest, built.manifest)
    return summary


def notify(run: Run, summary: Summary) -> None:
    if run.settings.webhook_url:
        from forewarn.job.webhook import post_summary

        post_summary(run.settings.webhook_url, summary)


def run_directly(request: Request, progress: Progress = no_progress) -> Summary:
    workers = LocalWorkers()
    with begin(request, progress) as run:
        summary = publish(run, build(run, ingest(run, workers), workers))
    notify(run, summary)
    return summary


def run_forgetting(
    warehouse: Warehouse, company: str | None, source: str | None, either: str | None, progress: Progress = no_progress
) -> Summary:
    with begin(as_last_run(warehouse), progress) as run:
        return publish(run, build(run, forget(run, company, source, either), LocalWorkers()))


def as_last_run(warehouse: Warehouse) -> Request:
    """A request that scores as the published results were scored, whatever options that run was given."""
    manifest = warehouse.read_manifest()
    if not manifest or not manifest.runs:
        raise ForewarnError(f"{warehouse.folder}: no warehouse here yet; start with `forewarn run`")
    return Request(warehouse.folder, **json.loads(manifest.runs[-1]["settings"]))
