# The standard columns of a catalogue, and the roles that the columns of a table
# can play in making them.

catalog_columns <- c(
  "time", "magnitude", "longitude", "latitude", "depth", "magnitude_type",
  "event_type", "id"
)

measured_columns <- c("magnitude", "longitude", "latitude", "depth")

time_roles <- c("date", "year", "month", "day", "hour", "minute", "second")

# A table needs one of these to have times.
time_lead_roles <- c("time", "date", "clock", "days", "decimal_year", "year")

date_roles <- c("date", "year", "month", "day", "day_of_year", "decimal_year")

clock_roles <- c("clock", "hour", "minute", "second", "millisecond", "half_day")

angle_roles <- c(
  "latitude_minute", "latitude_second", "north_south",
  "longitude_minute", "longitude_second", "east_west"
)

side_roles <- c(latitude = "north_south", longitude = "east_west")

# The words that a column in one of these roles contains.
marks <- list(
  half_day = c("am", "pm"), north_south = c("n", "s", "north", "south"),
  east_west = c("e", "w", "east", "west")
)

# The days in each unit of time.
days_in <- c(
  ms = 1 / 864e5, s = 1 / 86400, sec = 1 / 86400, secs = 1 / 86400,
  seconds = 1 / 86400, min = 1 / 1440, mins = 1 / 1440, minutes = 1 / 1440,
  h = 1 / 24, hr = 1 / 24, hrs = 1 / 24, hours = 1 / 24, d = 1, day = 1,
  days = 1, weeks = 7, yr = 365.25, yrs = 365.25, years = 365.25
)
