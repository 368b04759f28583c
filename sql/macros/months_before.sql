-- The same day some months earlier. A month's last day stays its last day: 28 February 2025 leads to the 29th.
create macro months_before(on_date, month_count) as case
    when on_date = last_day(on_date) then last_day(on_date - to_months(month_count))
    else cast(on_date - to_months(month_count) as date)
end;
