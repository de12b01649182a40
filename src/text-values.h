/* Reads numbers and date-times from NUL-terminated text, in any locale. */
#ifndef AFTERSHOCK_TEXT_VALUES_H
#define AFTERSHOCK_TEXT_VALUES_H

/* The double nearest to a finite decimal number with optional blanks around it,
 * or NaN. */
double parse_number(const char *text);

enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, N_TIME_PARTS };

typedef struct {
  double seconds; /* on the clock since 1970; NaN if there is no such time */
  double offset;  /* of that clock, in seconds east of UTC; NaN if not given */
  int carried;    /* a part overran by more than a rounding or a leap second */
} clock_reading;

/* The calendar is Gregorian throughout, with a year 0. Catalogues contain hour
 * 24, minutes and seconds from 60 to 69, Julian leap days, and after a
 * relocation slightly negative seconds. These are carried over into the next
 * larger unit. The last of hour, minute and second that is not 0 may have a
 * fraction. */
clock_reading join_time(const double part[N_TIME_PARTS]);

typedef enum { YEAR_FIRST, DAY_FIRST, MONTH_FIRST, NO_DATE } date_order;

/* A date in that order, then optionally a time of day and an offset, as in
 * ISO 8601 but with any of - / . in the date. A leading year has three
 * digits or more, or a sign. Without a date, the day is the first of 1970. */
clock_reading parse_time(const char *text, date_order order);

#endif
