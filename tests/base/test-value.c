#include <math.h>

#include "base/value-object.h"

static const ImmType ints = { .kind = IMM_TYPE_LIST, .element = &imm_type_int };
static const ImmType tree = { .kind = IMM_TYPE_LIST, .element = &tree };
static const ImmType table = { .kind = IMM_TYPE_MAP,
                               .key = &imm_type_int,
                               .element = &imm_type_int };
static const ImmType keyed = { .kind = IMM_TYPE_MAP, .key = &keyed, .element = &imm_type_int };

static void
assert_spelled (const ImmType *type, ImmValue value, const char *expected)
{
  g_autofree char *text = imm_value_format (type, value, IMM_SPELL_SOURCE);

  g_assert_cmpstr (text, ==, expected);
}

#define ASSERT_REAL(literal)                                                                       \
  assert_spelled (&imm_type_real, (ImmValue){ .real = literal }, #literal)

static void
test_spelling (void)
{
  ImmValue text = { .text = imm_text_new ("a\"b\\\n") };

  ASSERT_REAL (0);
  ASSERT_REAL (-1200);
  ASSERT_REAL (0.1);
  ASSERT_REAL (0.000001);
  ASSERT_REAL (1.5e-7);
  ASSERT_REAL (0.30000000000000004);
  ASSERT_REAL (9007199254740992);
  ASSERT_REAL (1e16);
  ASSERT_REAL (5e-324);
  ASSERT_REAL (1.7976931348623157e308);
  assert_spelled (&imm_type_real, (ImmValue){ .real = -INFINITY }, "-inf");
  assert_spelled (&imm_type_int, (ImmValue){ G_MININT64 }, "-9223372036854775808");
  assert_spelled (&imm_type_text, text, "\"a\\\"b\\\\\\n\"");
  assert_spelled (&table, (ImmValue){ 0 }, "[:]");
  imm_release (text);
}

static void
test_reals_read_back (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = 0; i < 5000; i++) {
    ImmValue value = { (gint64) ((guint64) g_rand_int (random) << 32 | g_rand_int (random)) };

    if (i % 2 || isnan (value.real))
      value.real = g_rand_int (random) / pow (10, i % 12);

    g_autofree char *text = imm_value_format (&imm_type_real, value, IMM_SPELL_BARE);

    g_assert_cmpfloat (g_ascii_strtod (text, NULL), ==, value.real);
  }
}

static void
assert_list (const ImmList *list, const GArray *expected)
{
  g_assert_cmpuint (imm_list_length (list), ==, expected->len);
  for (guint i = 0; i < expected->len; i++)
    g_assert_cmpint (imm_list_get (list, i).integer, ==, g_array_index (expected, gint64, i));
}

static void
test_list_like_array (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autoptr (GArray) array = g_array_new (FALSE, FALSE, sizeof (gint64));
  ImmValue list = { 0 };

  for (gint64 i = 0; i < 2000; i++) {
    g_autoptr (GArray) before = g_array_copy (array);
    ImmValue copy = i % 3 == 0 ? imm_retain (list) : imm_value_clone (&ints, list);
    guint position = g_rand_int_range (random, 0, (gint32) array->len + 1);

    if (position < array->len && g_rand_int_range (random, 0, 20) < 10) {
      g_assert_cmpint (imm_list_remove (&list.list, position).integer, ==,
                       g_array_index (array, gint64, position));
      g_array_remove_index (array, position);
    } else {
      imm_list_insert (&list.list, &imm_type_int, position, (ImmValue){ i });
      g_array_insert_val (array, position, i);
    }
    assert_list (list.list, array);
    assert_list (copy.list, before);
    imm_release (copy);
  }
  imm_release (list);
}

static void
test_map_keeps_order (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autoptr (GQueue) keys = g_queue_new ();
  ImmValue map = { 0 }, value, found;

  for (int i = 0; i < 6000; i++) {
    ImmValue key = { g_rand_int_range (random, 0, 150) };
    gpointer boxed = GINT_TO_POINTER (key.integer);
    gsize cursor = 0;

    if (g_rand_int_range (random, 0, 40) < (i / 1000 % 2 ? 39 : 10)) {
      g_assert_cmpint (imm_map_remove (&map.map, key, &value), ==, g_queue_remove (keys, boxed));
    } else {
      imm_map_set (&map.map, &table, key, (ImmValue){ -key.integer });
      if (!g_queue_find (keys, boxed))
        g_queue_push_tail (keys, boxed);
    }
    g_assert_cmpuint (imm_map_length (map.map), ==, keys->length);
    for (const GList *link = keys->head; link; link = link->next) {
      g_assert_true (imm_map_next (map.map, &cursor, &key, &value));
      g_assert_cmpint (key.integer, ==, GPOINTER_TO_INT (link->data));
      g_assert_true (imm_map_lookup (map.map, key, &found) && found.integer == -key.integer);
    }
  }
  imm_release (map);
}

/* Each level holds the one below it `width` times. The lowest has `n_leaves` empty trees. */
static ImmValue
make_tree (int depth, int width, int n_leaves)
{
  ImmValue below = { 0 };

  for (int level = 0; level < depth; level++) {
    ImmValue node = { 0 };

    for (int i = 0; i < (level == 0 ? n_leaves : width); i++)
      imm_list_push (&node.list, &tree, imm_retain (below));
    imm_replace (&below, node);
  }
  return below;
}

static void
check_huge (int depth, int width)
{
  ImmValue value = make_tree (depth, width, 1);
  ImmValue other = make_tree (depth, width, 2);
  ImmValue clone = imm_value_clone (&tree, value);
  g_autoptr (GString) text = g_string_new (NULL);

  g_assert_true (imm_value_equal (&tree, value, clone));
  g_assert_false (imm_value_equal (&tree, value, other));
  g_assert_cmpuint (imm_value_hash (&tree, value), ==, imm_value_hash (&tree, clone));
  g_assert_cmpint (imm_value_append_limited (text, &tree, value, IMM_SPELL_BARE, 1000000), ==,
                   width == 1);
  g_assert_true (g_str_has_suffix (text->str, width == 1 ? "]]]" : "…"));
  imm_release (value);
  imm_release (other);
  imm_release (clone);
}

static void
test_deep (void)
{
  check_huge (150000, 1);
}

static void
test_exponentially_shared (void)
{
  check_huge (200, 2);
}

static void
test_deep_in_keys (void)
{
  ImmValue map = { 0 };

  for (int i = 0; i < 100000; i++) {
    ImmValue outer = { 0 };

    imm_map_set (&outer.map, &keyed, map, (ImmValue){ i });
    map = outer;
  }

  ImmValue clone = imm_value_clone (&keyed, map);

  g_assert_true (imm_value_equal (&keyed, map, clone));
  imm_release (map);
  imm_release (clone);
}

static gpointer
make_small_tree (gpointer unused)
{
  return make_tree (10, 1, 1).object;
}

static gpointer
release_object (gpointer object)
{
  imm_object_unref (object);
  return NULL;
}

static void
test_bytes_across_threads (void)
{
  gint64 before = imm_object_bytes;
  ImmObject *object = g_thread_join (g_thread_new ("make", make_small_tree, NULL));

  g_assert_cmpint (imm_object_bytes - before, ==, 10 * imm_object_get_size (object));
  g_thread_join (g_thread_new ("release", release_object, object));
  g_assert_cmpint (imm_object_bytes, ==, before);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/value/spelling", test_spelling);
  g_test_add_func ("/value/reals-read-back", test_reals_read_back);
  g_test_add_func ("/value/list-like-array", test_list_like_array);
  g_test_add_func ("/value/map-keeps-order", test_map_keeps_order);
  g_test_add_func ("/value/deep", test_deep);
  g_test_add_func ("/value/exponentially-shared", test_exponentially_shared);
  g_test_add_func ("/value/deep-in-keys", test_deep_in_keys);
  g_test_add_func ("/value/bytes-across-threads", test_bytes_across_threads);
  return g_test_run ();
}
