-- A period's length in whole months.
create macro period_months(period_start, period_end) as cast(
    round((period_end - period_start + 1) / 30.4375) as integer
);
