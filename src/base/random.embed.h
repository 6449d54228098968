/* The parts of the random streams that generated code has too. They are frozen. */
#ifndef IMM_RANDOM_H
#define IMM_RANDOM_H

#include <stdint.h>

/* The four 32-bit words at one position of a stream. */
typedef struct {
  uint64_t a, b, c, d;
} ImmRandomBits;

/* The key of an array member or a coordinate under a parent's key: a step of SplitMix64. */
static inline uint64_t
imm_random_key_for_index (uint64_t parent, int64_t index)
{
  uint64_t key = parent + ((uint64_t) index + 1) * UINT64_C (0x9e3779b97f4a7c15);

  key = (key ^ (key >> 30)) * UINT64_C (0xbf58476d1ce4e5b9);
  key = (key ^ (key >> 27)) * UINT64_C (0x94d049bb133111eb);
  return key ^ (key >> 31);
}

static inline double
imm_bits_to_unit (ImmRandomBits bits)
{
  return (double) (int64_t) (bits.a << 21 | bits.b >> 11) * 0x1p-53;
}

/* Scales all 128 bits, which leaves no bias worth a rejection loop. */
static inline int64_t
imm_bits_to_integer (ImmRandomBits bits, int64_t low, int64_t high)
{
  __uint128_t count = (__uint128_t) ((uint64_t) high - (uint64_t) low) + 1;
  __uint128_t carry = count * (bits.c << 32 | bits.d) >> 64;

  return (int64_t) ((uint64_t) low + (uint64_t) ((count * (bits.a << 32 | bits.b) + carry) >> 64));
}

/* The last bit of the C library's log and exp depends on its version and on the processor, so the
 * draws have their own, made of exactly rounded operations. This one takes a positive, normal x. */
static inline double
imm_portable_log (double x)
{
  union {
    double real;
    uint64_t bits;
  } word = { x }, lowest = { 0x1.6a09e667f3bcdp-1 }; /* the square root of a half */
  int64_t exponent = (int64_t) (word.bits - lowest.bits) >> 52;

  word.bits -= (uint64_t) exponent << 52;

  /* ln m = 2 atanh s. The series is grouped so that its terms can be computed side by side. */
  double s = (word.real - 1) / (word.real + 1);
  double z = s * s;
  double z2 = z * z;
  double z4 = z2 * z2;
  double first = (2. / 3 + 2. / 5 * z) + (2. / 7 + 2. / 9 * z) * z2;
  double second = (2. / 11 + 2. / 13 * z) + (2. / 15 + 2. / 17 * z) * z2;
  double tail = (first + second * z4) + 2. / 19 * (z4 * z4);

  return (double) exponent * 0x1.62e42fefa39efp-1 + (2 * s + s * z * tail);
}

static inline double
imm_bits_to_exponential (ImmRandomBits bits, double mean)
{
  return mean * (0 - imm_portable_log (1 - imm_bits_to_unit (bits)));
}

#endif
