#include "call-read.h"

#include "interrupt.h"
#include "text-records.h"
#include "text-values.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Positions and line numbers must fit an int. */
static const char *read_bytes(SEXP bytes) {
  if (TYPEOF(bytes) != RAWSXP || XLENGTH(bytes) >= INT_MAX)
    Rf_error("`bytes` must be a raw vector of less than 2 GB.");
  return XLENGTH(bytes) > 0 ? (const char *)RAW(bytes) : "";
}

static R_xlen_t count_strings(SEXP text) {
  if (TYPEOF(text) != STRSXP)
    Rf_error("`text` must be a character vector.");
  return XLENGTH(text);
}

static double or_missing(double x) {
  return isnan(x) ? NA_REAL : x;
}

SEXP call_count_bytes(SEXP bytes) {
  const char *text = read_bytes(bytes);
  const byte_counts counts = count_bytes(text, XLENGTH(bytes));
  const char *names[] = {"nul", "control", "high", ""};
  const double values[] = {counts.nul, counts.control, counts.high};
  return make_named_doubles(names, values);
}

SEXP call_json_depth(SEXP bytes) {
  const char *text = read_bytes(bytes);
  return Rf_ScalarInteger(json_depth(text, XLENGTH(bytes)));
}

SEXP call_crc32(SEXP bytes) {
  const char *text = read_bytes(bytes);
  const uint32_t sum = checksum_bytes(text, XLENGTH(bytes));
  const SEXP result = Rf_allocVector(RAWSXP, 4);
  for (int i = 0; i < 4; i++)
    RAW(result)[i] = (Rbyte)(sum >> 8 * i);
  return result;
}

SEXP call_largest_size(SEXP x) {
  const double *values = read_doubles(x, ANY_LENGTH, "x");
  const R_xlen_t n = XLENGTH(x);
  double largest = 0;
  for (R_xlen_t i = 0; i < n; i++)
    if (fabs(values[i]) > largest)
      largest = fabs(values[i]);
  return Rf_ScalarReal(largest);
}

static SEXP make_cell(const text_field *field) {
  if (!field->quoted || !memchr(field->start, '"', (size_t)field->length))
    return Rf_mkCharLenCE(field->start, (int)field->length, CE_UTF8);
  const void *mark = vmaxget();
  char *copy = R_alloc((size_t)field->length, 1);
  const int length = (int)unquote_field(field, copy);
  const SEXP cell = Rf_mkCharLenCE(copy, length, CE_UTF8);
  vmaxset(mark);
  return cell;
}

static text_cursor open_cursor(SEXP bytes, SEXP separator, double skip) {
  const char *text = read_bytes(bytes);
  text_cursor cursor = {text, text + XLENGTH(bytes),
                        read_string(separator, "separator")[0], 1};
  while (cursor.line <= skip && cursor.at < cursor.end)
    skip_line(&cursor);
  return cursor;
}

static int count_records(text_cursor cursor, double most) {
  int n = 0;
  text_field field;
  for (; n < most && next_record(&cursor); n++)
    for (int more = 1; more;)
      more = next_field(&cursor, &field);
  return n;
}

enum { COUNT, USED, LINE, LAST_LINE, FROM, TO, FIRST, N_FACTS };

static void fill_record(text_cursor *cursor, const char *text, SEXP cells,
                        int *const *facts, int i) {
  const int width = LENGTH(cells);
  int count = 0, used = 0, more = 1;
  facts[LINE][i] = cursor->line;
  facts[FROM][i] = (int)(cursor->at - text) + 1;
  while (more) {
    text_field field;
    more = next_field(cursor, &field);
    if (count == 0)
      facts[FIRST][i] = field.length > 0 ? (unsigned char)*field.start : 0;
    if (count < width)
      SET_STRING_ELT(VECTOR_ELT(cells, count), i, make_cell(&field));
    count++;
    if (field.length > 0)
      used = count;
  }
  facts[COUNT][i] = count;
  facts[USED][i] = used;
  facts[LAST_LINE][i] = cursor->line;
  facts[TO][i] = (int)(cursor->at - text);
}

SEXP call_split_records(SEXP bytes, SEXP separator, SEXP shape) {
  const char *text = read_bytes(bytes);
  const double *limits = read_doubles(shape, 3, "shape");
  if (!(limits[0] >= 0 && limits[0] <= 1e5 && limits[1] >= 0 && limits[2] >= 0))
    Rf_error("`shape` is out of range.");
  text_cursor cursor = open_cursor(bytes, separator, limits[1]);
  const int n = count_records(cursor, limits[2]);

  const char *names[] = {"count", "used",  "line",  "last_line", "from",
                         "to",    "first", "cells", ""};
  const SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  int *facts[N_FACTS];
  for (int j = 0; j < N_FACTS; j++) {
    SET_VECTOR_ELT(result, j, Rf_allocVector(INTSXP, n));
    facts[j] = INTEGER(VECTOR_ELT(result, j));
  }
  SET_VECTOR_ELT(result, N_FACTS, Rf_allocVector(VECSXP, (int)limits[0]));
  const SEXP cells = VECTOR_ELT(result, N_FACTS);
  for (int j = 0; j < LENGTH(cells); j++)
    SET_VECTOR_ELT(cells, j, Rf_allocVector(STRSXP, n));
  for (int i = 0; i < n && next_record(&cursor); i++)
    fill_record(&cursor, text, cells, facts, i);
  UNPROTECT(1);
  return result;
}

SEXP call_parse_numbers(SEXP text) {
  const R_xlen_t n = count_strings(text);
  const SEXP result = PROTECT(Rf_allocVector(REALSXP, n));
  double *value = REAL(result);
  for (R_xlen_t i = 0; i < n; i++) {
    value[i] = or_missing(parse_number(CHAR(STRING_ELT(text, i))));
    poll_interrupt(i);
  }
  UNPROTECT(1);
  return result;
}

static SEXP make_readings(R_xlen_t n) {
  const char *names[] = {"seconds", "offset", "carried", ""};
  return make_columns(names, n);
}

static void store_reading(SEXP readings, R_xlen_t i, clock_reading reading) {
  REAL(VECTOR_ELT(readings, 0))[i] = or_missing(reading.seconds);
  REAL(VECTOR_ELT(readings, 1))[i] = or_missing(reading.offset);
  REAL(VECTOR_ELT(readings, 2))[i] = reading.carried;
  poll_interrupt(i);
}

static SEXP parse_all(SEXP text, date_order order) {
  const R_xlen_t n = count_strings(text);
  const SEXP readings = PROTECT(make_readings(n));
  for (R_xlen_t i = 0; i < n; i++)
    store_reading(readings, i, parse_time(CHAR(STRING_ELT(text, i)), order));
  UNPROTECT(1);
  return readings;
}

SEXP call_parse_times(SEXP text) {
  return parse_all(text, YEAR_FIRST);
}

SEXP call_parse_times_as(SEXP text, SEXP order) {
  const char first = read_string(order, "order")[0];
  return parse_all(text, first == 'd'   ? DAY_FIRST
                         : first == 'm' ? MONTH_FIRST
                                        : NO_DATE);
}

SEXP call_join_times(SEXP parts) {
  if (TYPEOF(parts) != VECSXP || XLENGTH(parts) != N_TIME_PARTS)
    Rf_error("`parts` must be a list of six vectors.");
  const R_xlen_t n = Rf_xlength(VECTOR_ELT(parts, 0));
  const double *columns[N_TIME_PARTS];
  for (int j = 0; j < N_TIME_PARTS; j++)
    columns[j] = read_doubles(VECTOR_ELT(parts, j), n, "parts");
  const SEXP readings = PROTECT(make_readings(n));
  for (R_xlen_t i = 0; i < n; i++) {
    double part[N_TIME_PARTS];
    for (int j = 0; j < N_TIME_PARTS; j++)
      part[j] = columns[j][i];
    store_reading(readings, i, join_time(part));
  }
  UNPROTECT(1);
  return readings;
}

/* The number of records that are regular, from the first on. `stop` becomes the
 * line of the next, or 0 if none comes by the `last` line. */
static int count_regular(text_cursor cursor, int width, const char *marks,
                         double last, int *stop) {
  int n = 0;
  for (; next_record(&cursor) && cursor.line <= last; n++) {
    *stop = cursor.line;
    text_field field;
    int count = 0, filled = 0;
    for (int more = 1; more; count++) {
      more = next_field(&cursor, &field);
      filled |= field.length > 0;
      if (field.length > 0 && ((count == 0 && strchr(marks, *field.start)) ||
                               (!field.quoted && *field.start == '"')))
        return n;
    }
    if (count != width || !filled || cursor.line != *stop)
      return n;
  }
  *stop = 0;
  return n;
}

static int is_number_kind(char kind) {
  return kind == 'n' || kind == 'g' || kind == 'c';
}

/* 0 if the field is not of its kind. */
static int store_field(SEXP column, char kind, int i, const text_field *field) {
  if (!is_number_kind(kind) && kind != 't') {
    SET_STRING_ELT(column, i, make_cell(field));
    return kind != 'd' ||
           (field->length > 0 && *field->start >= '0' && *field->start <= '9');
  }
  char text[64];
  if (field->length >= (ptrdiff_t)sizeof(text))
    return 0;
  memcpy(text, field->start, (size_t)field->length);
  text[field->length] = '\0';
  if (kind == 't') {
    const clock_reading reading = parse_time(text, YEAR_FIRST);
    store_reading(column, i, reading);
    return !isnan(reading.seconds);
  }
  if (kind == 'c') {
    /* Beside decimal commas, a point might separate thousands. */
    if (strchr(text, '.'))
      return 0;
    char *const comma = strchr(text, ',');
    if (comma)
      *comma = '.';
  }
  const double value = parse_number(text);
  REAL(column)[i] = or_missing(value);
  if (!isnan(value))
    return 1;
  return kind != 'g' && (field->length == 0 || strcmp(text, "NA") == 0 ||
                         strcmp(text, "NaN") == 0);
}

SEXP call_read_regular(SEXP bytes, SEXP separator, SEXP lines, SEXP kinds,
                       SEXP marks) {
  const double *span = read_doubles(lines, 2, "lines");
  text_cursor cursor = open_cursor(bytes, separator, span[0]);
  const char *kind = read_string(kinds, "kinds");
  const int width = (int)strlen(kind);
  int stop = 0;
  const int n =
      count_regular(cursor, width, read_string(marks, "marks"), span[1], &stop);
  if (stop > 0)
    return Rf_ScalarInteger(stop);
  const SEXP columns = PROTECT(Rf_allocVector(VECSXP, width));
  for (int j = 0; j < width; j++)
    SET_VECTOR_ELT(
        columns, j,
        kind[j] == 't'
            ? make_readings(n)
            : Rf_allocVector(is_number_kind(kind[j]) ? REALSXP : STRSXP, n));
  int regular = 1;
  for (int i = 0; i < n && regular && next_record(&cursor); i++)
    for (int j = 0; j < width && regular; j++) {
      text_field field;
      next_field(&cursor, &field);
      regular = store_field(VECTOR_ELT(columns, j), kind[j], i, &field);
    }
  UNPROTECT(1);
  return regular ? columns : Rf_ScalarInteger(cursor.line);
}
