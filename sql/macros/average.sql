-- The mean of two balance dates. Without a prior value it is the closing one, and scores are approximate.
create macro average(closing, opening) as coalesce((closing + opening) / 2, closing);
