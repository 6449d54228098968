/* Changes whole numbers, words and lines. Far more of these inputs get past a parser than of those
 * with changed bytes, which libFuzzer still makes a third of the time. */
#include "fuzzing.h"

typedef struct {
  gsize start, length;
} Piece;

typedef gboolean (*Belongs) (char character);

static gboolean
is_in_number (char character)
{
  return g_ascii_isdigit (character);
}

static gboolean
is_in_word (char character)
{
  return g_ascii_isalnum (character) || character == '_';
}

static gboolean
is_in_line (char character)
{
  return character != '\n';
}

static Piece
pick (const GString *text, GRand *random, Belongs belongs)
{
  gsize start = (gsize) g_rand_int_range (random, 0, (gint32) text->len), end;

  while (start < text->len && !belongs (text->str[start]))
    start++;
  for (end = start; end < text->len && belongs (text->str[end]);)
    end++;
  while (start > 0 && belongs (text->str[start - 1]))
    start--;
  return (Piece){ start, end - start };
}

static void
replace (GString *text, Piece piece, const char *with)
{
  g_string_erase (text, (gssize) piece.start, (gssize) piece.length);
  g_string_insert (text, (gssize) piece.start, with);
}

static void
change_number (GString *text, GRand *random)
{
  g_auto (GStrv) edges = g_strsplit ("0 1 -1 2 3 64 65 0.5 1e-300 1e308 inf nan 65536 2147483647 "
                                     "2147483648 4294967296 9223372036854775807 "
                                     "-9223372036854775807 99999999999999999999",
                                     " ", -1);

  replace (text, pick (text, random, is_in_number),
           edges[g_rand_int_range (random, 0, (gint32) g_strv_length (edges))]);
}

static void
copy_piece (GString *text, GRand *random, Belongs belongs)
{
  Piece from = pick (text, random, belongs);
  g_autofree char *copy = g_strndup (text->str + from.start, from.length);

  replace (text, pick (text, random, belongs), copy);
}

size_t
LLVMFuzzerCustomMutator (uint8_t *data, size_t size, size_t max_size, unsigned int seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GString) text = g_string_new_len ((const char *) data, (gssize) size);
  int way = g_rand_int_range (random, 0, 9);

  if (size == 0 || way < 3)
    return LLVMFuzzerMutate (data, size, max_size);
  if (way < 5)
    change_number (text, random);
  else if (way < 8)
    copy_piece (text, random, way < 7 ? is_in_word : is_in_line);
  else
    replace (text, pick (text, random, is_in_line), "");
  size = MIN (text->len, max_size);
  memcpy (data, text->str, size);
  return size;
}
