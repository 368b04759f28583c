"""The risk levels and the kinds of alert, each with the worst news first."""

LEVELS = ("high", "watch", "unknown", "low")
ALERT_KINDS = ("risk_up", "new_flag", "risk_unknown", "restated", "risk_down", "new_company")
