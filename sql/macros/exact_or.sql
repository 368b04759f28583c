-- The exact figure where it is known, else a stand-in that makes scores approximate.
create macro exact_or(exact, stand_in) as coalesce(exact, stand_in);
