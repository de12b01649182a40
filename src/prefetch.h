/* Hints that memory will be read soon. They change no result, and do nothing
 * under a compiler that lacks them. */
#ifndef AFTERSHOCK_PREFETCH_H
#define AFTERSHOCK_PREFETCH_H

#include <stddef.h>

/* GCC drops a call to a function that only prefetches, so such a function must
 * be declared PREFETCHER. */
#ifdef __GNUC__
#define PREFETCH(address) __builtin_prefetch(address)
#define PREFETCHER static inline __attribute__((always_inline))
#else
#define PREFETCH(address) (void)(address)
#define PREFETCHER static inline
#endif

PREFETCHER void prefetch_bytes(const void *start, size_t size) {
  const size_t cache_line = 64;
  for (size_t offset = 0; offset < size; offset += cache_line)
    PREFETCH((const char *)start + offset);
}

#endif
