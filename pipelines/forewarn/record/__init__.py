"""The warehouse folder, and the Parquet record in it from which all else can be rebuilt."""
