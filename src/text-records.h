/* Cuts text into records and fields. The text need not end with a NUL, and its
 * lines may end with LF, CR LF or CR. */
#ifndef AFTERSHOCK_TEXT_RECORDS_H
#define AFTERSHOCK_TEXT_RECORDS_H

#include <stddef.h>
#include <stdint.h>

/* Separators with a meaning of their own: none, and any run of blanks. */
enum { WHOLE_LINES = '\0', BLANK_SEPARATED = ' ' };

typedef struct {
  const char *at, *end;
  char separator;
  int line; /* of `at`, from 1 */
} text_cursor;

typedef struct {
  const char *start;
  ptrdiff_t length;
  int quoted; /* then the quotes inside it are doubled */
} text_field;

/* Moves past one line, whatever it contains. */
void skip_line(text_cursor *cursor);

/* Moves to the start of the next line that is not blank; 0 if there is none. */
int next_record(text_cursor *cursor);

/* Reads a field without its padding, and returns 0 if it ends its record. The
 * cursor then rests on the line ending. Quoting follows RFC 4180, but a quote
 * that does not enclose a whole field is an ordinary character. */
int next_field(text_cursor *cursor, text_field *field);

/* Copies a quoted field with its quotes undoubled, and returns the length. */
ptrdiff_t unquote_field(const text_field *field, char *copy);

typedef struct {
  double nul, control, high;
} byte_counts;

/* `control` leaves out the control characters that text files normally
 * contain. */
byte_counts count_bytes(const char *text, ptrdiff_t n);

/* The CRC-32 of zip and gzip. */
uint32_t checksum_bytes(const char *text, ptrdiff_t n);

/* How deep the brackets of JSON text nest. */
int json_depth(const char *text, ptrdiff_t n);

#endif
