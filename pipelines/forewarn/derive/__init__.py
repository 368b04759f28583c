"""From loaded rows to one statement a period, and from there to indicators."""
