"""Starts a run, with or without Prefect."""

import os
from concurrent.futures import ThreadPoolExecutor

from forewarn.errors import UsageError
from forewarn.job.intake import ingest
from forewarn.job.run import Progress, begin, no_progress
from forewarn.job.settings import Request
from forewarn.job.steps import run_directly
from forewarn.job.summary import Summary
from forewarn.job.workers import LocalWorkers

# Prefect reads these on import. They are defaults, so the user's own environment wins.
_PREFECT_DEFAULTS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_SERVER_EPHEMERAL_ENABLED": "true",
    "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "180",
    "PREFECT_SERVER_LOGGING_LEVEL": "CRITICAL",
    # Logs still reach the Prefect UI. The terminal gets our own messages instead of tracebacks.
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL",
}


def prepare_for_prefect() -> None:
    for name, value in _PREFECT_DEFAULTS.items():
        os.environ.setdefault(name, value)


def launch(request: Request, use_prefect: bool, progress: Progress = no_progress, dask: str | None = None) -> Summary:
    if not use_prefect:
        if dask:
            raise UsageError("--dask runs through Prefect, so it cannot go with --no-prefect")
        return run_directly(request, progress)
    prepare_for_prefect()
    with begin(request, progress) as run, ThreadPoolExecutor(1) as pool:
        # Prefect takes seconds to start, which is time enough to read the files.
        head_start = None if dask else pool.submit(ingest, run, LocalWorkers())
        progress("Starting Prefect", 0, 1)
        from forewarn.job.flow import run_flow

        return run_flow(run, head_start, dask)
