"""Posts a run's summary to the address that the user has set."""

import json
import logging
import time
from dataclasses import asdict
from http import HTTPStatus

import httpx

from forewarn.job.summary import Summary

log = logging.getLogger(__name__)

PAUSES = (1.0, 3.0)
_PASSING = {HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS}


def post_summary(url: str, summary: Summary) -> bool:
    """Whether it arrived. The results are already published, so a failure is only reported."""
    # Chat tools show `text`, which therefore holds counts and no company's name.
    text = " ".join([f"forewarn run {summary.run_id}.", *summary.sentences])
    body = json.dumps({"text": text, **asdict(summary)}, default=str)
    for pause in (*PAUSES, None):
        try:
            response = httpx.post(url, content=body, headers={"Content-Type": "application/json"}, timeout=10)
        except (httpx.HTTPError, httpx.InvalidURL, OSError, UnicodeError) as error:
            # The error's own words may hold the address, which is often a secret.
            fault, is_passing = type(error).__name__, isinstance(error, httpx.TransportError)
        else:
            if response.is_success:
                return True
            fault, is_passing = f"HTTP {response.status_code}", response.is_server_error
            is_passing |= response.status_code in _PASSING
        if pause is None or not is_passing:
            break
        time.sleep(pause)
    log.warning("The summary was not posted to the webhook (%s). The run's results are published.", fault)
    return False
