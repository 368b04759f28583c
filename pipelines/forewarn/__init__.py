"""Bankruptcy early warning from financial statements."""
