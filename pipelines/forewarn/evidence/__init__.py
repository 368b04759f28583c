"""How well the models foretell failures, and scorecards fitted to labelled companies."""
