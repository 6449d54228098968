#include "run/script.h"

typedef struct {
  const ImmType *type;
  ImmValue value;
} Outcome;

typedef struct {
  ImmTime time;
  GArray *outcomes;   /* Outcome */
  GPtrArray *winners; /* paths */
  guint first_repeated;
} Instant;

struct ImmScript {
  ImmChooser chooser;
  GHashTable *instants; /* a set, found by their times */
};

static void
free_instant (Instant *instant)
{
  g_array_unref (instant->outcomes);
  g_ptr_array_unref (instant->winners);
  g_free (instant);
}

static ImmDrawDecision
decide_draw (ImmChooser *chooser, ImmOccasion occasion, const ImmInstance *leaf,
             const ImmDraw *draw, ImmValue *outcome)
{
  const Instant *instant = g_hash_table_lookup (((ImmScript *) chooser)->instants, &occasion.time);
  Outcome given;

  if (!instant || occasion.number >= instant->outcomes->len)
    return IMM_DRAW_LEFT_TO_CHANCE;
  given = g_array_index (instant->outcomes, Outcome, occasion.number);
  if (!imm_type_fits (given.type, draw->type) ||
      (draw->is_finite && !imm_draw_can_give (draw, given.value.integer)))
    return IMM_DRAW_IMPOSSIBLE;
  *outcome =
      given.type == draw->type ? given.value : (ImmValue){ .real = (double) given.value.integer };
  return IMM_DRAW_DECIDED;
}

static int
select_winner (ImmChooser *chooser, ImmOccasion occasion, const guint32 *leaves, guint n_leaves)
{
  const Instant *instant = g_hash_table_lookup (((ImmScript *) chooser)->instants, &occasion.time);
  guint number = occasion.number;
  const ImmInstance *winner;

  if (!instant || instant->winners->len == 0)
    return -1;
  if (number >= instant->winners->len)
    number = instant->first_repeated +
             (number - instant->first_repeated) % (instant->winners->len - instant->first_repeated);
  winner = imm_instance_find (imm_tree_get_root (occasion.tree), instant->winners->pdata[number]);
  for (guint i = 0; winner && i < n_leaves; i++)
    if (leaves[i] - winner->leaf < imm_instance_count_leaves (winner))
      return (int) i;
  return -1;
}

ImmScript *
imm_script_new (void)
{
  ImmScript *self = g_atomic_rc_box_new (ImmScript);

  self->chooser = (ImmChooser){ decide_draw, select_winner };
  self->instants =
      g_hash_table_new_full (g_int64_hash, g_int64_equal, (GDestroyNotify) free_instant, NULL);
  return self;
}

ImmScript *
imm_script_ref (const ImmScript *self)
{
  return self ? g_atomic_rc_box_acquire ((ImmScript *) self) : NULL;
}

static void
clear_script (ImmScript *self)
{
  g_hash_table_unref (self->instants);
}

void
imm_script_unref (ImmScript *self)
{
  if (self)
    g_atomic_rc_box_release_full (self, (GDestroyNotify) clear_script);
}

static Instant *
reach_instant (ImmScript *self, ImmTime time)
{
  Instant *instant = g_hash_table_lookup (self->instants, &time);

  if (!instant) {
    instant = g_new (Instant, 1);
    *instant = (Instant){ time, g_array_new (FALSE, FALSE, sizeof (Outcome)),
                          g_ptr_array_new_with_free_func (g_free), 0 };
    g_hash_table_add (self->instants, instant);
  }
  return instant;
}

void
imm_script_add_draw (ImmScript *self, ImmTime time, const ImmType *type, ImmValue outcome)
{
  g_array_append_vals (reach_instant (self, time)->outcomes, &(Outcome){ type, outcome }, 1);
}

void
imm_script_add_winner (ImmScript *self, ImmTime time, const char *path, gboolean starts_line)
{
  Instant *instant = reach_instant (self, time);

  if (starts_line)
    instant->first_repeated = instant->winners->len;
  g_ptr_array_add (instant->winners, g_strdup (path));
}

ImmChooser *
imm_script_get_chooser (const ImmScript *self)
{
  return (ImmChooser *) &self->chooser;
}
