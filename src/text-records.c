#include "text-records.h"

#include "interrupt.h"

static int is_line_end(char c) {
  return c == '\n' || c == '\r';
}

static int is_blank(char c) {
  return c == ' ' || c == '\t';
}

static int is_padding(const text_cursor *cursor, char c) {
  return c == ' ' || (c == '\t' && cursor->separator != '\t');
}

static const char *past_padding(const text_cursor *cursor, const char *at) {
  while (at < cursor->end && is_padding(cursor, *at))
    at++;
  return at;
}

static int ends_field(const text_cursor *cursor, const char *at) {
  if (at == cursor->end || is_line_end(*at))
    return 1;
  if (cursor->separator == BLANK_SEPARATED)
    return is_blank(*at);
  return cursor->separator != WHOLE_LINES && *at == cursor->separator;
}

/* The CR of a CR LF does not count. */
static int breaks_line(const char *at, const char *end) {
  return *at == '\n' || (*at == '\r' && (at + 1 == end || at[1] != '\n'));
}

void skip_line(text_cursor *cursor) {
  while (cursor->at < cursor->end)
    if (breaks_line(cursor->at++, cursor->end)) {
      poll_interrupt(cursor->line++);
      return;
    }
}

int next_record(text_cursor *cursor) {
  for (;;) {
    const char *at = cursor->at;
    while (at < cursor->end && is_blank(*at))
      at++;
    if (at == cursor->end)
      return 0;
    if (!is_line_end(*at))
      return 1;
    skip_line(cursor);
  }
}

static int read_quoted(text_cursor *cursor, text_field *field) {
  int lines = 0;
  for (const char *at = cursor->at + 1; at < cursor->end; at++) {
    lines += breaks_line(at, cursor->end);
    if (*at != '"')
      continue;
    if (at + 1 < cursor->end && at[1] == '"') {
      at++;
      continue;
    }
    const char *after = cursor->separator == BLANK_SEPARATED
                            ? at + 1
                            : past_padding(cursor, at + 1);
    if (!ends_field(cursor, after))
      return 0;
    *field = (text_field){cursor->at + 1, at - cursor->at - 1, 1};
    cursor->at = after;
    cursor->line += lines;
    return 1;
  }
  return 0;
}

static void read_bare(text_cursor *cursor, text_field *field) {
  const char *start = cursor->at, *stop = start;
  while (!ends_field(cursor, stop))
    stop++;
  cursor->at = stop;
  if (cursor->separator != WHOLE_LINES)
    while (stop > start && is_padding(cursor, stop[-1]))
      stop--;
  *field = (text_field){start, stop - start, 0};
}

int next_field(text_cursor *cursor, text_field *field) {
  if (cursor->separator == WHOLE_LINES) {
    read_bare(cursor, field);
    return 0;
  }
  cursor->at = past_padding(cursor, cursor->at);
  if (cursor->at == cursor->end || *cursor->at != '"' ||
      !read_quoted(cursor, field))
    read_bare(cursor, field);
  cursor->at = past_padding(cursor, cursor->at);
  if (cursor->at == cursor->end || is_line_end(*cursor->at))
    return 0;
  if (cursor->separator != BLANK_SEPARATED)
    cursor->at++;
  return 1;
}

ptrdiff_t unquote_field(const text_field *field, char *copy) {
  ptrdiff_t n = 0;
  for (ptrdiff_t i = 0; i < field->length; i++) {
    copy[n++] = field->start[i];
    i += field->start[i] == '"';
  }
  return n;
}

byte_counts count_bytes(const char *text, ptrdiff_t n) {
  byte_counts counts = {0, 0, 0};
  for (ptrdiff_t i = 0; i < n; i++) {
    const unsigned char c = (unsigned char)text[i];
    if (c >= 0x80)
      counts.high++;
    else if (c == 0)
      counts.nul++;
    else if (c < '\t' || (c > '\r' && c < ' ' && c != 0x1A && c != 0x1B))
      counts.control++;
    poll_interrupt(i);
  }
  return counts;
}

uint32_t checksum_bytes(const char *text, ptrdiff_t n) {
  uint32_t table[256], sum = 0xFFFFFFFFu;
  for (uint32_t byte = 0; byte < 256; byte++) {
    uint32_t rest = byte;
    for (int bit = 0; bit < 8; bit++)
      rest = (rest >> 1) ^ (rest & 1 ? 0xEDB88320u : 0);
    table[byte] = rest;
  }
  for (ptrdiff_t i = 0; i < n; i++) {
    sum = (sum >> 8) ^ table[(sum ^ (unsigned char)text[i]) & 0xFF];
    poll_interrupt(i);
  }
  return ~sum;
}

int json_depth(const char *text, ptrdiff_t n) {
  int depth = 0, deepest = 0, in_string = 0;
  for (ptrdiff_t i = 0; i < n; i++) {
    const char c = text[i];
    if (c == '"')
      in_string = !in_string;
    else if (in_string)
      i += c == '\\';
    else if (c == '[' || c == '{')
      depth++;
    else if ((c == ']' || c == '}') && depth > 0)
      depth--;
    if (depth > deepest)
      deepest = depth;
    poll_interrupt(i);
  }
  return deepest;
}
