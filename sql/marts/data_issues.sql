-- One row per finding, from reading files and from checking statements.
select
    source,
    place,
    company_id,
    period_end,
    severity,
    code,
    message
from internal.reading_issues

union all

select
    source,
    cast(null as varchar) as place,
    company_id,
    period_end,
    'warning' as severity,
    code,
    message
from internal.check_issues
