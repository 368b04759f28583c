"""What all reports of a warehouse share: the models, the names of things, and the last run."""

import json
from dataclasses import dataclass

import forewarn
from forewarn.engine import Database
from forewarn.queries.terms import published_models
from forewarn.queries.tracing import Row, records
from forewarn.reports.language import Language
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

    def probability_caveat(self, scorecard: str) -> str:
        """What the probability does and does not mean."""
        say = self.say
        base_rate = json.loads(self.run["settings"]).get("base_rate")
        sample = say.number(self.models[scorecard].sample_rate, "probability")
        level = say("probability.shifted", base=say.number(base_rate, "percent")) if base_rate else ""
        return " ".join([say("probability.means", sample=sample), level or say("probability.unshifted")]) + (
            f" {say('probability.is_not')}"
        )

    @property
    def footer(self) -> str:
        finished = f"{self.say.day(self.run['finished_at'].date())} {self.run['finished_at']:%H:%M}"
        return self.say("word.footer", version=forewarn.__version__, run=self.run["run_id"], finished=finished)


def read_reference(db: Database, lang: str) -> Reference:
    labelled = "select indicator, label_en, label_pl from indicator_definitions"
    labels = records(db, f"{labelled} union all select item, label_en, label_pl from items")
    return Reference(
        Language(lang, {row["indicator"]: row[f"label_{lang}"] for row in labels}),
        published_models(db),
        records(db, "from key_ratio_definitions order by position"),
        {item for (item,) in db.execute("select item from items where sign = 'cost'").fetchall()},
        dict(db.execute("select year, percent from inflation order by year").fetchall()),
        records(db, "from runs order by run_id desc limit 1")[0],
    )
