/* The language's arithmetic where it is not simply C's. The interpreter includes this file and
 * generated code starts with it, so that both give the same bits. Nothing here can fail: the caller
 * checks for a zero divisor, and checks imm_fits_int () before making a real whole. */
#ifndef IMM_ARITHMETIC_H
#define IMM_ARITHMETIC_H

#include <stdbool.h>
#include <stdint.h>

static inline int64_t
imm_add (int64_t a, int64_t b)
{
  return (int64_t) ((uint64_t) a + (uint64_t) b);
}

static inline int64_t
imm_subtract (int64_t a, int64_t b)
{
  return (int64_t) ((uint64_t) a - (uint64_t) b);
}

static inline int64_t
imm_multiply (int64_t a, int64_t b)
{
  return (int64_t) ((uint64_t) a * (uint64_t) b);
}

static inline int64_t
imm_negate (int64_t a)
{
  return imm_subtract (0, a);
}

static inline int64_t
imm_abs (int64_t a)
{
  return a < 0 ? imm_negate (a) : a;
}

static inline int64_t
imm_min (int64_t a, int64_t b)
{
  return b < a ? b : a;
}

static inline int64_t
imm_max (int64_t a, int64_t b)
{
  return b > a ? b : a;
}

static inline int64_t
imm_floor_divide (int64_t a, int64_t b)
{
  return b == -1 ? imm_negate (a) : a / b - (a % b != 0 && (a < 0) != (b < 0));
}

static inline int64_t
imm_modulo (int64_t a, int64_t b)
{
  int64_t rest = b == -1 ? 0 : a % b;

  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

static inline int64_t
imm_shift (int64_t a, int64_t places)
{
  if (places <= -64 || places >= 64)
    return 0;
  return (int64_t) (places < 0 ? (uint64_t) a >> -places : (uint64_t) a << places);
}

static inline double
imm_real_min (double a, double b)
{
  return b < a ? b : a;
}

static inline double
imm_real_max (double a, double b)
{
  return b > a ? b : a;
}

static inline double
imm_real_floor_divide (double a, double b)
{
  return __builtin_floor (a / b);
}

static inline double
imm_real_modulo (double a, double b)
{
  double rest = __builtin_fmod (a, b);

  if (rest == 0)
    return __builtin_copysign (0, b);
  return (rest < 0) != (b < 0) ? rest + b : rest;
}

static inline bool
imm_fits_int (double a)
{
  return (a >= -0x1p63) & (a < 0x1p63);
}

static inline int64_t
imm_truncate (double a)
{
  return (int64_t) a;
}

static inline int64_t
imm_floor (double a)
{
  return imm_truncate (a) - (a < (double) imm_truncate (a));
}

static inline int64_t
imm_ceil (double a)
{
  return imm_truncate (a) + (a > (double) imm_truncate (a));
}

static inline int64_t
imm_round (double a)
{
  double fraction = a - (double) imm_truncate (a);

  return imm_truncate (a) + (fraction >= 0.5) - (fraction <= -0.5);
}

#endif
