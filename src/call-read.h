/* Entry points for reading catalogues. `bytes` is a raw vector of UTF-8. */
#ifndef AFTERSHOCK_CALL_READ_H
#define AFTERSHOCK_CALL_READ_H

#include "call.h"

SEXP call_count_bytes(SEXP bytes);
SEXP call_json_depth(SEXP bytes);

/* Four raw bytes, the lowest first. */
SEXP call_crc32(SEXP bytes);

/* The largest absolute value that is not NA, or 0. */
SEXP call_largest_size(SEXP x);

/* `shape` is c(columns to keep, lines to skip, most records). Gives a list of
 * `cells` (a list of columns) and, for each record, its `count` of fields, the
 * last one `used`, its first and last lines `line` and `last_line`, the
 * positions `from` and `to` of its bytes, and its `first` byte. */
SEXP call_split_records(SEXP bytes, SEXP separator, SEXP shape);

/* The fast path for a table without faults, which does not make an R string for
 * a number or an ISO time. `lines` is c(lines to skip, last line). `kinds` has
 * a letter for each column:
 *   n  numbers, and c for those with decimal commas
 *   g  numbers that must be given
 *   t  date-times, given as call_parse_times() does
 *   d  text that must start with a digit
 * or any other for text. Gives the columns if every record is one line of as
 * many fields, of those kinds, that does not start with one of the characters
 * in `marks`. Otherwise it gives the line of a record that is not. */
SEXP call_read_regular(SEXP bytes, SEXP separator, SEXP lines, SEXP kinds,
                       SEXP marks);

/* NA for text that is not a plain number. */
SEXP call_parse_numbers(SEXP text);

/* These give the fields of clock_reading as a list of vectors. `order` is
 * "dmy", "mdy" or "clock", and `parts` is a list of six double vectors. */
SEXP call_parse_times(SEXP text);
SEXP call_parse_times_as(SEXP text, SEXP order);
SEXP call_join_times(SEXP parts);

/* clang-format off */
#define READ_ENTRIES \
  ENTRY(count_bytes, 1) \
  ENTRY(json_depth, 1) \
  ENTRY(crc32, 1) \
  ENTRY(largest_size, 1) \
  ENTRY(split_records, 3) \
  ENTRY(read_regular, 5) \
  ENTRY(parse_numbers, 1) \
  ENTRY(parse_times, 1) \
  ENTRY(parse_times_as, 2) \
  ENTRY(join_times, 1)
/* clang-format on */

#endif
