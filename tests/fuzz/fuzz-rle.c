/* A Golly pattern. */
#include "fuzzing.h"

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  fuzz_read_grid ("pattern.rle", data, size);
  return 0;
}
