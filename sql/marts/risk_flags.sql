-- One row per statement: the vote, the scorecard's verdict, the statutory flags and the risk level that they give.
with latest as (
    -- One row a company, so that sums over the latest rows count it once.
    select
        company_id,
        max(period_recency(has_accounts, period_end, scope)) as recency
    from internal.balance_tests
    group by company_id
),

flagged as (
    select
        tests.*,
        votes.* exclude (company_id, scope, period_end),  -- noqa: RF02
        case when not tests.has_excess_debt then false else debts.is_over_indebted end as is_over_indebted,
        period_recency(tests.has_accounts, tests.period_end, tests.scope) = latest.recency as is_latest,
        case
            when votes.models_voting < 3
                then
                    case votes.scorecard_zone
                        when 'distress' then 'high'
                        when 'grey' then 'watch'
                        when 'safe' then 'low'
                        else 'unknown'
                    end
            when 2 * votes.models_at_risk >= votes.models_voting then 'high'
            when 4 * votes.models_at_risk >= votes.models_voting then 'watch'
            else 'low'
        end as model_level
    from internal.votes
    inner join internal.balance_tests as tests
        on votes.company_id = tests.company_id and votes.scope = tests.scope and votes.period_end = tests.period_end
    inner join latest on votes.company_id = latest.company_id
    left join internal.over_indebtedness as debts
        on votes.company_id = debts.company_id and votes.scope = debts.scope and votes.period_end = debts.period_end
),

judged as (
    select
        *,
        model_level in ('low', 'unknown')
        and (has_negative_equity or has_capital_loss or is_over_indebted or going_concern_doubt) is true as is_raised
    from flagged
)

select
    company_id,
    company_name,
    sector,
    scope,
    period_end,
    months,
    is_comparative,
    has_accounts,
    is_latest,
    case when is_raised then 'watch' else model_level end as risk_level,
    case
        when is_raised then 'statutory flag'
        when models_voting >= 3 then 'vote'
        when scorecard is not null then 'scorecard'
    end as risk_basis,
    models_voting,
    models_at_risk,
    has_negative_equity,
    has_capital_loss,
    is_over_indebted,
    going_concern_doubt,
    has_negative_liquidation_value,
    default_probability,
    case
        when default_probability < 0.02 then 'A'
        when default_probability < 0.05 then 'B'
        when default_probability < 0.10 then 'C'
        when default_probability < 0.25 then 'D'
        when default_probability is not null then 'E'
    end as rating,
    is_probability_approximate,
    scorecard,
    reason_1,
    reason_2,
    reason_3
from judged
