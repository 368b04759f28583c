-- Whether a score lies on the risky side of a threshold. A null score gives null.
create macro is_past(score, threshold, is_higher_riskier) as (score <= threshold) != is_higher_riskier;
