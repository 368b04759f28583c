-- One row per period: its length, and the end of its prior period.
-- The prior period ends one year earlier or, failing that, the day before this one starts. A gap leaves none.
with periods as (
    select
        *,
        months_before(period_end, 12) as year_earlier,
        period_start - 1 as day_before
    from internal.periods
)

select
    periods.period_id,
    period_months(periods.period_start, periods.period_end) as months,
    coalesce(yearly.period_end, adjacent.period_end) as prior_period_end
from periods
left join internal.periods as yearly
    on periods.series_id = yearly.series_id and periods.year_earlier = yearly.period_end
left join internal.periods as adjacent
    on periods.series_id = adjacent.series_id and periods.day_before = adjacent.period_end
