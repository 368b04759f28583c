"""The nightly job: plain steps, and the Prefect flow around them."""
