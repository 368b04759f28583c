"""What all reports of a warehouse share: the models, the names of things, and the last run."""

import json
from dataclasses import dataclass

import forewarn
from forewarn.engine import Database
from forewarn.queries.terms import published_models
from forewarn.queries.tracing import Row, records
from forewarn.reports.language import Language, capitalised
from forewarn.scoring.model import Model

FLAGS = (
    "has_negative_equity",
    "has_capital_loss",
    "is_over_indebted",
    "going_concern_doubt",
    "has_negative_liquidation_value",
)


@dataclass(frozen=True)
class Reference:
    say: Language
    models: dict[str, Model]
    key_ratios: list[Row]
    cost_items: set[str]
    inflation: dict[int, float]
    run: Row

    def model_name(self, model: str) -> str:
        return self.say.get(f"model.{model}", self.models[model].name)

    def caveat(self, model: str) -> str:
        return self.say.get(f"caveat.{model}", self.models[model].caveat)

    def probability_caveat(self, scorecard: str) -> str:
        """What the probability does and does not mean."""
        say = self.say
        base_rate = json.loads(self.run["settings"]).get("base_rate")
        sample = say.number(self.models[scorecard].sample_rate, "probability")
        level = say(
            "probability.shifted" if base_rate else "probability.unshifted", base=say.number(base_rate, "percent")
        )
        return " ".join([say("probability.means", sample=sample), level, say("probability.is_not")])

    @property
    def footer(self) -> str:
        finished = f"{self.say.day(self.run['finished_at'].date())} {self.run['finished_at']:%H:%M}"
        return self.say("word.footer", version=forewarn.__version__, run=self.run["run_id"], finished=finished)


def _labels(db: Database, lang: str) -> dict[str, str]:
    """An indicator from a model file has no name of its own, so its formula stands for it."""
    definitions = records(db, "from indicator_definitions")
    labels = {row["indicator"]: row[f"label_{lang}"] for row in definitions}
    labels |= {row["item"]: row[f"label_{lang}"] for row in records(db, "from items")}
    unnamed = [row for row in definitions if labels[row["indicator"]] == row["indicator"]]
    parts = dict(labels)
    for row in unnamed:
        formula = Language(lang, parts).labelled(row["formula"])
        labels[row["indicator"]], parts[row["indicator"]] = capitalised(formula), f"({formula})"
    return labels


def read_reference(db: Database, lang: str) -> Reference:
    return Reference(
        Language(lang, _labels(db, lang)),
        published_models(db),
        records(db, "from key_ratio_definitions order by position"),
        {item for (item,) in db.execute("select item from items where sign = 'cost'").fetchall()},
        dict(db.execute("select year, percent from inflation order by year").fetchall()),
        records(db, "from runs order by run_id desc limit 1")[0],
    )
