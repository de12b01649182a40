/* For each target, a short weighted list of earlier sources whose sum stands
 * for that over all of them.
 *
 * The sources lie in a tree. A node that can add at most `tolerance` times the
 * rate found so far is stood for by one of its members, drawn at random and
 * weighted so that the sum is unbiased. The draws come from a fixed stream of
 * their own, so the lists are the same every time. */
#ifndef AFTERSHOCK_SPACE_LISTS_H
#define AFTERSHOCK_SPACE_LISTS_H

#include "space-tree.h"

#include <stdint.h>

typedef struct {
  int32_t source;
  float weight;
} list_entry;

/* Lists are made and kept in pages of this many targets. Target i of a page has
 * the entries from ends[i] to before ends[i + 1]. */
enum { PAGE_TARGETS = 1024 };
typedef struct {
  const int *ends;
  const list_entry *entries;
} list_page;

typedef struct list_maker list_maker;

/* `sources` must be in order of time, and hold at least one. `base` is the
 * background at each target, in the units of the terms of space-pairs.h.
 *
 * The lists have at most `mean_length` entries on average, which bounds their
 * memory. One list may be much longer, up to LONGEST_LIST, since the events of
 * a dense cluster need that. A list that would be too long takes a wider
 * tolerance. */
enum { LONGEST_LIST = 4096 };
list_maker *new_list_maker(const space_points *sources,
                           const space_points *targets, const double *base,
                           const space_shape *shape, double tolerance,
                           int mean_length);

/* The result holds until the next call. */
list_page make_list_page(list_maker *maker, int page, int n_threads);

#endif
