#include "study/explore/counterexample.h"

#include <glib/gi18n.h>

/* A sentence with more is no longer plain. */
#define MOST_TOLD 8

static void
clear_happening (ImmHappening *self)
{
  g_free (self->name);
  g_free (self->value);
}

GArray *
imm_happenings_new (void)
{
  GArray *happenings = g_array_new (FALSE, FALSE, sizeof (ImmHappening));

  g_array_set_clear_func (happenings, (GDestroyNotify) clear_happening);
  return happenings;
}

char *
imm_happening_spell_message (const ImmHappening *self)
{
  return self->value ? g_strdup_printf ("%s(%s)", self->name, self->value) : g_strdup (self->name);
}

void
imm_counterexample_free (ImmCounterexample *self)
{
  g_array_unref (self->happenings);
  g_free (self->port);
  g_free (self);
}

ImmScript *
imm_counterexample_make_script (const ImmCounterexample *self, ImmSide side)
{
  g_autoptr (ImmScript) script = imm_script_new ();
  gboolean is_needed = FALSE;

  for (guint i = 0; i < self->happenings->len; i++) {
    const ImmHappening *happening = &g_array_index (self->happenings, ImmHappening, i);

    if (happening->side == side && happening->kind == IMM_HAPPENING_DRAW)
      imm_script_add_draw (script, happening->time, happening->type, happening->outcome);
    else if (happening->side == side && happening->kind == IMM_HAPPENING_TIE)
      imm_script_add_winner (script, happening->time, happening->name, happening->starts_loop);
    else
      continue;
    is_needed = TRUE;
  }
  return is_needed ? g_steal_pointer (&script) : NULL;
}

static gboolean
repeats (const ImmHappening *self, const ImmHappening *last)
{
  return last && self->kind == last->kind && self->side == last->side &&
         g_str_equal (self->name, last->name) && g_strcmp0 (self->value, last->value) == 0;
}

static char *
tell (const ImmHappening *self, const ImmHappening *last, gint64 resolution)
{
  g_autofree char *time = imm_time_format (self->time, resolution);
  g_autofree char *message = imm_happening_spell_message (self);

  if (repeats (self, last))
    return g_strdup_printf (_ ("again at %s"), time);
  if (self->kind == IMM_HAPPENING_INPUT)
    return g_strdup_printf (_ ("%s arrives at %s"), message, time);
  if (self->kind == IMM_HAPPENING_DRAW)
    return g_strdup_printf (_ ("%s draws %s at %s"), self->name, self->value, time);
  return g_strdup_printf (_ ("%s wins a tie at %s"), self->name, time);
}

char *
imm_counterexample_describe (const ImmCounterexample *self, gint64 resolution)
{
  g_autoptr (GPtrArray) parts = g_ptr_array_new_null_terminated (0, g_free, TRUE);
  g_autofree char *ending = NULL, *beginning = NULL;
  const ImmHappening *last = NULL;
  guint n_untold = 0;

  for (guint i = 0; i < self->happenings->len; i++) {
    const ImmHappening *happening = &g_array_index (self->happenings, ImmHappening, i);

    if (happening->kind == IMM_HAPPENING_OUTPUT)
      continue;
    if (parts->len < MOST_TOLD)
      g_ptr_array_add (parts, tell (happening, last, resolution));
    else
      n_untold++;
    last = happening;
  }
  if (parts->len == 0)
    return g_strdup (_ ("It fails if no input arrives."));
  ending =
      n_untold == 0
          ? g_ptr_array_steal_index (parts, parts->len - 1)
          : g_strdup_printf (ngettext ("%u more thing happens", "%u more things happen", n_untold),
                             n_untold);
  if (parts->len == 0)
    return g_strdup_printf (_ ("It fails if %s."), ending);
  beginning = g_strjoinv (", ", (char **) parts->pdata);
  return g_strdup_printf (_ ("It fails if %s and %s."), beginning, ending);
}
