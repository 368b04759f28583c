-- Lower case without diacritics; "ł" is a letter of its own, not an accented one.
create macro plain_letters(words) as replace(strip_accents(lower(trim(words))), 'ł', 'l');
