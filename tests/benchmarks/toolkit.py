"""Four scores from FinanceToolkit's offline Models class, against all of ours, from one frame in memory."""

import statistics
import time

import numpy as np
import pandas as pd
import polars as pl
from financetoolkit.models.models_controller import Models

import forewarn
from tests.benchmarks.inputs import statements

BALANCE = {
    "total_assets": "Total Assets",
    "current_assets": "Total Current Assets",
    "short_term_liabilities": "Total Current Liabilities",
    "total_liabilities": "Total Liabilities",
    "retained_earnings": "Retained Earnings",
}
INCOME = {
    "revenue": "Revenue",
    "operating_costs": "Cost of Goods Sold",
    "operating_profit": "Operating Income",
    "interest_expense": "Interest Expense",
    "profit_before_tax": "Income Before Tax",
    "income_tax": "Income Tax Expense",
    "net_profit": "Net Income",
    "shares": "Weighted Average Shares Diluted",
}


def their_scores(table):
    table = table.assign(shares=1.0, year=pd.PeriodIndex(table["year"], freq="Y")).set_index(["company_id", "year"])

    def statement(names):
        return table[list(names)].rename(columns=names).stack().unstack("year")

    prices = pd.concat({"Close": table["market_value_of_equity"].unstack("company_id")}, axis=1)
    balance, income = statement(BALANCE), statement(INCOME)
    models = Models(list(prices["Close"].columns), {"yearly": prices}, {}, balance, income, pd.DataFrame())
    return {
        "Altman Z-Score": models.get_altman_z_score(),
        "Springate Score": models.get_springate_score(),
        "Zmijewski Score": models.get_zmijewski_score(),
        "Grover Score": models.get_grover_score(),
    }


def timed(work, argument):
    """The median of several calls, after one that pays for imports."""
    result, times = work(argument), []
    for _ in range(7):
        start = time.perf_counter()
        work(argument)
        times.append(time.perf_counter() - start)
    return result, statistics.median(times)


def compare():
    frame = statements(2000, 5).with_columns(
        total_liabilities=pl.col("long_term_liabilities") + pl.col("short_term_liabilities"),
        retained_earnings=pl.col("equity") - pl.col("share_capital"),
        income_tax=pl.col("profit_before_tax") - pl.col("net_profit"),
        market_value_of_equity=pl.col("total_assets") * 0.7,
    )
    ours, our_time = timed(forewarn.score, frame)
    theirs, their_time = timed(their_scores, frame.to_pandas())

    # FinanceToolkit logs its errors and returns nothing, which would be quick.
    for name, scores in theirs.items():
        assert scores.xs(name, level=1).shape == (2000, 5)
    our_springate = ours.filter(model="springate")["score"].to_numpy()
    their_springate = theirs["Springate Score"].xs("Springate Score", level=1).to_numpy().ravel()
    assert np.nanmedian(abs(our_springate - their_springate)) < 1e-3
    print(our_time, their_time)
