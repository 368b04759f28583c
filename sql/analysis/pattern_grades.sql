-- One row per statement and chain of the pattern inequalities: the share of judged links that hold, and its grade.
with counted as (
    select
        company_id,
        scope,
        period_end,
        chain,
        count(is_holding) as links_judged,
        count(*) filter (where is_holding) as links_holding
    from pattern_links
    group by all
)

select
    company_id,
    scope,
    period_end,
    chain,
    links_judged,
    links_holding,
    case when links_judged >= 3 then links_holding / links_judged end as share_holding,
    case
        when links_judged < 3 then null
        when links_holding = links_judged then 'very good'
        when 5 * links_holding >= 4 * links_judged then 'correct'
        when 5 * links_holding >= 3 * links_judged then 'tending to correct'
        when 5 * links_holding >= 2 * links_judged then 'unsatisfactory'
        else 'negative'
    end as grade,
    case when links_judged < 3 then 'fewer than three links can be judged' end as reason
from counted
