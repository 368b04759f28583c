"""Results out: the DuckDB file, alerts and exports."""
