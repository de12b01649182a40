/* Entry points for reading catalogues. `bytes` is a raw vector of UTF-8. */
#ifndef AFTERSHOCK_CALL_READ_H
#define AFTERSHOCK_CALL_READ_H

#include "call.h"

SEXP call_count_bytes(SEXP bytes);
SEXP call_json_depth(SEXP bytes);

/* `shape` is c(columns to keep, lines to skip, most records). Gives a list of
 * `cells` (a list of columns) and, for each record, its `count` of fields, the
 * last one `used`, its first and last lines `line` and `last_line`, the
 * positions `from` and `to` of its bytes, and its `first` byte. */
SEXP call_split_records(SEXP bytes, SEXP separator, SEXP shape);

/* NA for text that is not a plain number. */
SEXP call_parse_numbers(SEXP text);

/* Both give the fields of clock_reading as a list of vectors. `parts` is a list
 * of six double vectors. */
SEXP call_parse_times(SEXP text);
SEXP call_join_times(SEXP parts);

/* clang-format off */
#define READ_ENTRIES \
  ENTRY(count_bytes, 1) \
  ENTRY(json_depth, 1) \
  ENTRY(split_records, 3) \
  ENTRY(parse_numbers, 1) \
  ENTRY(parse_times, 1) \
  ENTRY(join_times, 1)
/* clang-format on */

#endif
