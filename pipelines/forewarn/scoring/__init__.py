"""Models as data, and their scores as Polars expressions."""
