"""Files in, statement rows out."""
