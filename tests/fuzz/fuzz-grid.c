/* A grid as a table, a list of cells or an ESRI file. */
#include "fuzzing.h"

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  fuzz_read_grid ("grid.csv", data, size);
  return 0;
}
