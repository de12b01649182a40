#include "text-values.h"

#include <float.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int is_digit(char c) {
  return c >= '0' && c <= '9';
}

static const char *past_digits(const char *at) {
  while (is_digit(*at))
    at++;
  return at;
}

static const char *past_blanks(const char *at) {
  while (*at == ' ' || *at == '\t')
    at++;
  return at;
}

/* The two functions below take the digits from `at` to `end` as a whole number,
 * passing over a decimal point, and give the double nearest to that number
 * times ten to the `power`. R_strtod() does not serve: it is close only where
 * a long double has more digits than a double. */

/* One product or quotient of two exact doubles is correctly rounded (Clinger's
 * fast path), unless it is kept in a wider register first. NaN where the digits
 * or the power are too large to be exact. */
static double scale_exactly(const char *at, const char *end, ptrdiff_t power) {
  static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  if (FLT_EVAL_METHOD == 2 || end - at > 19 || power < -22 || power > 22)
    return NAN;
  uint64_t whole = 0;
  for (; at < end; at++)
    if (*at != '.')
      whole = 10 * whole + (uint64_t)(*at - '0');
  if (whole > (uint64_t)1 << DBL_MANT_DIG)
    return NAN;
  return power < 0 ? (double)whole / tens[-power] : (double)whole * tens[power];
}

/* The C library rounds correctly, but expects the locale's decimal mark, so it
 * gets the number without one. */
static double scale_in_library(const char *at, const char *end,
                               ptrdiff_t power) {
  /* No midpoint between two doubles has more digits. Of those that follow, it
   * matters only whether all are zero. */
  enum { MOST_DIGITS = 768 };
  char text[MOST_DIGITS + 32];
  int n = 0, has_more = 0;
  for (; at < end; at++) {
    if (*at == '.' || (*at == '0' && n == 0))
      continue;
    if (n < MOST_DIGITS) {
      text[n++] = *at;
    } else {
      has_more |= *at != '0';
      power++;
    }
  }
  text[n++] = has_more ? '1' : '0';
  snprintf(text + n, sizeof(text) - (size_t)n, "e%ld", (long)(power - 1));
  return strtod(text, NULL);
}

double parse_number(const char *text) {
  const char *start = past_blanks(text);
  const char *digits = start + (*start == '-' || *start == '+');
  if (!is_digit(digits[*digits == '.']))
    return NAN;
  const char *point = past_digits(digits);
  const char *end = *point == '.' ? past_digits(point + 1) : point, *at = end;
  ptrdiff_t power = *point == '.' ? point + 1 - end : 0;
  if (*at == 'e' || *at == 'E') {
    const char *exponent = at + 1 + (at[1] == '-' || at[1] == '+');
    at = past_digits(exponent);
    if (at == exponent || at - exponent > 4)
      return NAN;
    power += strtol(end + 1, NULL, 10);
  }
  if (*past_blanks(at) != '\0')
    return NAN;
  double size = scale_exactly(digits, end, power);
  if (isnan(size))
    size = scale_in_library(digits, end, power);
  return !isfinite(size) ? NAN : *start == '-' ? -size : size;
}

static int is_whole_within(double x, double low, double high) {
  return x >= low && x <= high && x == floor(x);
}

static int days_in_month(int year, int month) {
  static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  const int leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  return days[month - 1] + (month == 2 && leap);
}

/* Years start in March here, so that the leap day comes last, and are moved
 * on by whole 400-year cycles, so that they are positive. */
static double days_since_1970(int year, int month, int day) {
  const int cycles = 250, days_per_cycle = 146097, days_to_1970 = 719468;
  const int y = year - (month < 3) + 400 * cycles, m = (month + 9) % 12;
  const int days = 365 * y + y / 4 - y / 100 + y / 400 + (153 * m + 2) / 5;
  return days + day - 1 - cycles * days_per_cycle - days_to_1970;
}

static int is_time_of_day(double hour, double minute, double second) {
  return hour >= 0 && hour < 25 && minute >= 0 && minute < 70 && second > -10 &&
         second < 70 && (hour == floor(hour) || minute + second == 0) &&
         (minute == floor(minute) || second == 0);
}

clock_reading join_time(const double part[N_TIME_PARTS]) {
  clock_reading reading = {NAN, NAN, 0};
  if (!is_whole_within(part[YEAR], -9999, 9999) ||
      !is_whole_within(part[MONTH], 1, 12) ||
      !is_whole_within(part[DAY], 1, 31) ||
      !is_time_of_day(part[HOUR], part[MINUTE], part[SECOND]))
    return reading;
  const int year = (int)part[YEAR], month = (int)part[MONTH];
  const int day = (int)part[DAY], overrun = day > days_in_month(year, month);
  if (overrun && !(day == 29 && year % 4 == 0 && year <= 1700))
    return reading;
  reading.seconds = 86400 * days_since_1970(year, month, day) +
                    3600 * part[HOUR] + 60 * part[MINUTE] + part[SECOND];
  reading.carried =
      overrun || part[MINUTE] > 60 || part[SECOND] >= 61 || part[SECOND] <= -1;
  return reading;
}

/* Each reader below moves `*at` past what it reads. */

static int accept(const char **at, const char *characters) {
  const int found = **at != '\0' && strchr(characters, **at) != NULL;
  *at += found;
  return found;
}

static double read_digits(const char **at, int fewest, int most) {
  double value = 0;
  int n = 0;
  for (; n < most && is_digit(**at); n++)
    value = 10 * value + (*(*at)++ - '0');
  return n < fewest ? NAN : value;
}

static double read_seconds(const char **at) {
  double digits = read_digits(at, 1, 2), scale = 1;
  if (accept(at, ".,"))
    for (; is_digit(**at); (*at)++)
      if (scale < 1e12) {
        digits = 10 * digits + (**at - '0');
        scale *= 10;
      }
  return digits / scale;
}

static int read_date(const char **at, double *part) {
  part[YEAR] = accept(at, "-") ? -read_digits(at, 1, 4) : read_digits(at, 3, 4);
  if (!accept(at, "-/."))
    return 0;
  part[MONTH] = read_digits(at, 1, 2);
  if (!accept(at, "-/."))
    return 0;
  part[DAY] = read_digits(at, 1, 2);
  return !is_digit(**at);
}

/* Day and month in the given order, then a year of four digits. */
static int read_year_last(const char **at, int day_first, double *part) {
  part[day_first ? DAY : MONTH] = read_digits(at, 1, 2);
  if (!accept(at, "-/."))
    return 0;
  part[day_first ? MONTH : DAY] = read_digits(at, 1, 2);
  if (!accept(at, "-/."))
    return 0;
  part[YEAR] = read_digits(at, 4, 4);
  return !is_digit(**at);
}

static int read_date_as(const char **at, date_order order, double *part) {
  if (order == NO_DATE) {
    part[YEAR] = 1970;
    part[MONTH] = part[DAY] = 1;
    return is_digit(**at);
  }
  return order == YEAR_FIRST ? read_date(at, part)
                             : read_year_last(at, order == DAY_FIRST, part);
}

static int read_time_of_day(const char **at, double *part) {
  part[HOUR] = read_digits(at, 1, 2);
  if (!accept(at, ":"))
    return 0;
  part[MINUTE] = read_digits(at, 1, 2);
  if (accept(at, ":"))
    part[SECOND] = read_seconds(at);
  return 1;
}

static int read_offset(const char **at, double *offset) {
  if (accept(at, "Zz")) {
    *offset = 0;
    return 1;
  }
  if (strncmp(*at, "UTC", 3) == 0 || strncmp(*at, "GMT", 3) == 0) {
    *at += 3;
    *offset = 0;
  }
  const double sign = **at == '-' ? -1 : 1;
  if (!accept(at, "+-"))
    return 1;
  const double hours = read_digits(at, 1, 2);
  const double minutes =
      accept(at, ":") || is_digit(**at) ? read_digits(at, 2, 2) : 0;
  *offset = sign * (3600 * hours + 60 * minutes);
  return hours <= 14 && minutes < 60;
}

clock_reading parse_time(const char *text, date_order order) {
  const clock_reading unreadable = {NAN, NAN, 0};
  double part[N_TIME_PARTS] = {0}, offset = NAN;
  const char *at = past_blanks(text);
  if (!read_date_as(&at, order, part))
    return unreadable;
  at = past_blanks(at);
  if (accept(&at, "Tt_") || is_digit(*at)) {
    if (!read_time_of_day(&at, part))
      return unreadable;
    at = past_blanks(at);
  } else if (*at == '-') {
    /* After a date without a time, this could be an hour just as well as an
     * offset from UTC. */
    return unreadable;
  }
  if (!read_offset(&at, &offset) || *past_blanks(at) != '\0')
    return unreadable;
  clock_reading reading = join_time(part);
  reading.offset = offset;
  return reading;
}
