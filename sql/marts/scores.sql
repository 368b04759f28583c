-- One row per statement and model.
select
    score_rows.company_id,
    score_rows.scope,
    score_rows.period_end,
    score_rows.model,
    score_rows.score,
    zone_of(score_rows.score, models.distress_edge, models.safe_edge, models.is_higher_riskier) as zone,
    is_past(score_rows.score, models.cut_off, models.is_higher_riskier) as is_at_risk,
    notes.reason,
    notes.is_approximate
from internal.score_rows
inner join models on score_rows.model = models.model
inner join internal.score_notes as notes
    on score_rows.notes_id = notes.notes_id and score_rows.model = notes.model
