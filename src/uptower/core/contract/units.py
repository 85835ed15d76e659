"""The calendar that every analysis shares."""

DAYS_PER_YEAR = 365.0
HOURS_PER_DAY = 24.0
HOURS_PER_YEAR = DAYS_PER_YEAR * HOURS_PER_DAY
YEAR_HOURS = int(HOURS_PER_YEAR)  # the length of a table by the hour
SECONDS_PER_HOUR = 3_600
SECONDS_PER_DAY = 86_400
