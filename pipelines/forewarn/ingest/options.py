"""How to read a file where it does not say so itself."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class ReadOptions:
    unit: float | None = None
    company: str | None = None
    mapping: dict[str, str] = field(default_factory=dict)
    # A column to carry through as the Float64 column `label`, for backtests and fitting.
    label: str | None = None
