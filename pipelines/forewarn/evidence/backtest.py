"""Scores a labelled sample just as the main job would."""

import polars as pl

from forewarn.evidence.findings import Findings
from forewarn.evidence.marks import share_found, statement_marks
from forewarn.evidence.sample import Sample
from forewarn.evidence.verdicts import model_verdicts, vote_verdicts
from forewarn.job.adhoc import as_loaded
from forewarn.scoring.assessment import Method, assess


def run_backtest(sample: Sample, method: Method) -> Findings:
    tables = assess(sample.loaded, as_loaded(pl.DataFrame(), "lines"), method).tables
    scores = sample.beside(tables["internal.score_sheet"])
    models = method.catalogue.models
    verdicts = {
        name: model_verdicts(sample.outcomes, scores[name], model, method.base_rate) for name, model in models.items()
    }
    verdicts[vote_name(method)] = vote_verdicts(sample.outcomes, sample.beside(tables["risk_flags"]))
    marks = statement_marks(sample.beside(tables["statements"]))
    found = {name: share_found(model.training_marks, marks) for name, model in models.items()}
    return Findings(sample, verdicts, {name: share for name, share in found.items() if share})


def vote_name(method: Method) -> str:
    """No model's id holds a space."""
    return "the vote" if "vote" in method.catalogue.models else "vote"
