"""Reads the published tables, for commands and reports."""
