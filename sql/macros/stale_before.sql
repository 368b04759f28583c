-- A statement that ended before this date is too old to go by.
create macro stale_before(as_of) as months_before(as_of, 18);
