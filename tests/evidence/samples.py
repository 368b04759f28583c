"""Made-up labelled companies, whose statements tie and whose true odds of failure are known."""

import numpy as np
import polars as pl

from tests.support import command


def companies(count=1500, seed=0):
    """Failure depends on the margin, on short-term debt and on size alone; `truth` is its log-odds."""
    random = np.random.default_rng(seed)
    size = random.normal(7, 0.8, count)
    assets = 10**size
    debts = assets * random.uniform(0.05, 1.2, count)
    short_term = debts * random.uniform(0.4, 1, count)
    current = assets * random.uniform(0.2, 0.95, count)
    revenue = assets * random.uniform(0.3, 3, count)
    margin = random.normal(0.03, 0.08, count)
    pretax = revenue * margin + assets * random.normal(0, 0.03, count)
    truth = -2.4 - 14 * (margin - 0.03) + 2 * (short_term / assets - 0.45) - 0.5 * (size - 7)
    amounts = {
        "total_assets": assets,
        "fixed_assets": assets - current,
        "current_assets": current,
        "inventories": current * random.uniform(0, 0.45, count),
        "short_term_receivables": current * random.uniform(0.1, 0.54, count),
        "equity": assets - debts,
        "share_capital": assets * 0.1,
        "retained_earnings": assets * 0.9 - debts,
        "total_liabilities": debts,
        "long_term_liabilities": debts - short_term,
        "short_term_liabilities": short_term,
        "revenue": revenue,
        "operating_costs": revenue * (1 - margin),
        "depreciation": assets * 0.03,
        "profit_on_sales": revenue * margin,
        "operating_profit": revenue * margin,
        "profit_before_tax": pretax,
        "net_profit": np.minimum(pretax, 0.81 * pretax),
    }
    return pl.DataFrame({name: values.round() for name, values in amounts.items()}).with_columns(
        company_id=pl.format("C{}", pl.int_range(count) + 100_000),
        year=2023,
        failed=pl.Series(random.random(count) < 1 / (1 + np.exp(-truth))).cast(pl.Int8),
        truth=pl.Series(truth),
    )


def saved(rows, path):
    rows.drop("truth", strict=False).write_csv(path)
    return path


def backtest(path, *options, label="failed"):
    return command("backtest", path, "--label", label, "--format", "json", "--resamples", 20, *options)


def fit(path, target, *options, label="failed"):
    quick = ("--repeats", 1, "--resamples", 20)
    return command("fit", path, "--label", label, "-o", target, "--format", "json", *quick, *options)


def by_model(outcome):
    assert outcome.status == 0, outcome.stderr
    return {row["model"]: row for row in outcome.rows}
