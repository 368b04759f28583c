-- Orders risk levels, riskiest highest. Not knowing is worse than knowing that all is well.
create macro risk_rank(risk_level) as case risk_level
    when 'high' then 3
    when 'watch' then 2
    when 'unknown' then 1
    when 'low' then 0
end;
