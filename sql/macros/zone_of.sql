-- The zone of a score, given the edges on its risky and its safe side. Without a grey zone both are the cut-off.
create macro zone_of(score, distress_edge, safe_edge, is_higher_riskier) as case
    when is_past(score, distress_edge, is_higher_riskier) then 'distress'
    when is_past(score, safe_edge, is_higher_riskier) then 'grey'
    when score is not null then 'safe'
end;
