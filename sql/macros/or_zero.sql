-- Marks the few places where an unknown part counts as 0.
create macro or_zero(amount) as coalesce(amount, 0);
