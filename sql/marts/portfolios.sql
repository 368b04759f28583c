-- One row per holding, under the id of the company that it names by id, NIP or KRS number.
with by_nip as (
    select
        nip,
        min(company_id) as company_id
    from companies
    where nip != company_id
    group by nip
),

by_krs as (
    select
        krs,
        min(company_id) as company_id
    from companies
    where krs is not null
    group by krs
)

select
    holdings.portfolio,
    coalesce(by_id.company_id, by_nip.company_id, by_krs.company_id, holdings.company_id) as company_id,
    holdings.exposure,
    holdings.owner,
    holdings.company_id as listed_id
from internal.holdings
left join companies as by_id on holdings.company_id = by_id.company_id
left join by_nip on holdings.company_id = by_nip.nip
-- Excel drops a KRS number's leading zeros. Under four digits it is more likely the user's own numbering.
left join by_krs on lpad(regexp_extract(holdings.company_id, '^(?:KRS)?([0-9]{4,10})$', 1), 10, '0') = by_krs.krs
