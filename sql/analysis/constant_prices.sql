-- One row per statement and line of its income statement, in the prices of the company's latest year.
-- Without any inflation rates there are no rows.
select
    flows.company_id,
    flows.scope,
    flows.period_end,
    flows.prior_period_end,
    flows.form,
    flows.line,
    flows.position,
    flows.depth,
    flows.label,
    flows.label_en,
    flows.item,
    own.price_year,
    flows.amount as reported_amount,
    flows.amount * own.price_factor as amount,
    flows.prior_amount * earlier.price_factor as prior_amount,
    settled(flows.amount * own.price_factor - flows.prior_amount * earlier.price_factor) as change,
    flows.change_index * ratio(own.price_factor, earlier.price_factor) as change_index,
    coalesce(own.reason, earlier.reason, flows.reason) as reason
from structure_and_dynamics as flows
inner join price_factors as own
    on flows.company_id = own.company_id and flows.scope = own.scope and flows.period_end = own.period_end
left join price_factors as earlier
    on
        flows.company_id = earlier.company_id
        and flows.scope = earlier.scope
        and flows.prior_period_end = earlier.period_end
where flows.section = 'income_statement' and (select count(*) from inflation) > 0
