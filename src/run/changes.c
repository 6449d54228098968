#include "run/changes.h"

#include <glib/gi18n.h>
#include <string.h>

#include "run/run-private.h"

/* Of a value in a message, in bytes. */
#define LONGEST_VALUE 80

static void
clear_change (ImmChange *change)
{
  g_clear_pointer (&change->setting, imm_setting_free);
  g_clear_pointer (&change->stroke, imm_stroke_free);
}

void
imm_run_init_changes (ImmRun *self)
{
  self->changes = g_array_new (FALSE, FALSE, sizeof (ImmChange));
  g_array_set_clear_func (self->changes, (GDestroyNotify) clear_change);
  self->in_force = g_ptr_array_new ();
}

void
imm_run_clear_changes (ImmRun *self)
{
  g_clear_pointer (&self->rebinding, imm_rebinding_free);
  g_ptr_array_unref (self->in_force);
  g_array_unref (self->changes);
}

static const ImmChange *
get_change (const ImmRun *self, guint index)
{
  return &g_array_index (self->changes, ImmChange, index);
}

const ImmChange *
imm_run_get_changes (const ImmRun *self, guint *n_changes)
{
  *n_changes = self->changes->len;
  return (const ImmChange *) self->changes->data;
}

guint
imm_run_count_changes (const ImmRun *self, ImmTime until)
{
  guint low = 0, high = self->changes->len;

  while (low < high) {
    guint middle = low + (high - low) / 2;

    if (get_change (self, middle)->time <= until)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

const ImmValue *
imm_run_get_parameters (const ImmRun *self, const ImmInstance *instance)
{
  return imm_rebinding_get_parameters (self->rebinding, instance);
}

static void
supersede (GPtrArray *settings, ImmParameterSetting *setting)
{
  for (guint i = settings->len; i-- > 0;)
    if (g_str_equal (((const ImmParameterSetting *) settings->pdata[i])->name, setting->name))
      g_ptr_array_remove_index (settings, i);
  g_ptr_array_add (settings, setting);
}

/* Going forward it starts from those in force, so a change costs the same late in a run as early.
 */
static GPtrArray *
list_settings (const ImmRun *self, ImmTime time)
{
  ImmTime last = imm_simulator_get_last_change (self->simulator, NULL);
  GPtrArray *settings =
      time >= last ? g_ptr_array_copy (self->in_force, NULL, NULL) : g_ptr_array_new ();

  for (guint i = time >= last ? imm_run_count_changes (self, last) : 0,
             end = imm_run_count_changes (self, time);
       i < end; i++)
    if (get_change (self, i)->setting)
      supersede (settings, get_change (self, i)->setting);
  return settings;
}

static ImmRebinding *
rebind (const ImmRun *self, const GPtrArray *settings, const gint *cancelled,
        ImmDiagnostics *diagnostics, gboolean *needs_restart)
{
  g_auto (ImmElaborator) planner = { 0 };
  g_autoptr (ImmRebinding) rebinding = NULL;

  imm_elaborator_init (&planner, self->program, self->vm, &self->limits, cancelled, diagnostics);
  rebinding = imm_rebinding_new (self->tree, &planner, settings, needs_restart);
  for (guint i = 0; rebinding && i < self->spaces.all->len; i++) {
    const ImmRunSpace *space = self->spaces.all->pdata[i];

    if (!imm_cell_space_check_parameters (space->cells,
                                          imm_rebinding_get_parameters (rebinding, space->instance),
                                          diagnostics, needs_restart))
      return NULL;
  }
  return g_steal_pointer (&rebinding);
}

/* The first error as a refusal of the changes. NULL if there is none, as after a cancellation. */
static char *
explain_refusal (const ImmChange *changes, guint n_changes, const ImmDiagnostics *reasons,
                 ImmSpan *span)
{
  const ImmDiagnostic *reason = imm_diagnostics_first_error (reasons);
  g_autoptr (GString) settings = g_string_new (NULL);

  if (!reason)
    return NULL;
  for (guint i = 0; i < n_changes; i++) {
    if (!changes[i].setting)
      continue;
    g_string_append_printf (settings, "%s%s = ", settings->len > 0 ? ", " : "",
                            changes[i].setting->name);
    imm_setting_append_value (settings, changes[i].setting, LONGEST_VALUE);
  }
  *span = reason->span;
  /* Translators: "n = 4", and a sentence that says why not. */
  return g_strdup_printf (_ ("The change %s cannot be made. %s"), settings->str, reason->message);
}

gboolean
imm_run_check_change (ImmRun *self, ImmChange change, ImmDiagnostics *diagnostics,
                      gboolean *needs_restart)
{
  g_autoptr (GPtrArray) settings = list_settings (self, change.time);
  g_autoptr (ImmDiagnostics) reasons = imm_diagnostics_new ();
  g_autoptr (ImmRebinding) rebinding = NULL;
  g_autofree char *message = NULL;
  ImmSpan span;

  supersede (settings, change.setting);
  rebinding = rebind (self, settings, self->cancelled, reasons, needs_restart);
  message = explain_refusal (&change, 1, reasons, &span);
  if (message)
    imm_diagnostics_add (diagnostics, IMM_SEVERITY_ERROR, span, message);
  return rebinding != NULL;
}

static gboolean
refuse (const ImmRun *self, ImmTime time, const ImmDiagnostics *reasons, ImmContext *context)
{
  guint first = imm_run_count_changes (self, time - 1);
  ImmSpan span;
  g_autofree char *message = explain_refusal (
      get_change (self, first), imm_run_count_changes (self, time) - first, reasons, &span);

  return message && imm_context_fail (context, span, "%s", message);
}

/* Those on the space from one time to another that paint any cell. */
static GPtrArray *
list_strokes (const ImmRun *self, const ImmInstance *space, ImmTime from, ImmTime to)
{
  GPtrArray *strokes = g_ptr_array_new ();

  for (guint i = imm_run_count_changes (self, from - 1), end = imm_run_count_changes (self, to);
       i < end; i++) {
    ImmStroke *stroke = get_change (self, i)->stroke;

    if (stroke && stroke->space == space && stroke->cells.runs->len > 0)
      g_ptr_array_add (strokes, &stroke->cells);
  }
  return strokes;
}

GPtrArray *
imm_run_list_waiting_strokes (const ImmRun *self, const ImmInstance *space)
{
  ImmTime step = imm_cell_space_get_step (imm_run_get_space (self, space)->space);
  ImmTime now = imm_simulator_get_moment (self->simulator).time;

  return step == 0 ? g_ptr_array_new ()
                   : list_strokes (self, space, now - now % step,
                                   imm_simulator_get_last_change (self->simulator, NULL));
}

/* Gives whether the space must react. */
static gboolean
hand_to_space (ImmRun *self, const ImmRunSpace *space, const ImmValue *parameters,
               ImmContext *context)
{
  GPtrArray *strokes = context && imm_simulator_is_present (self->simulator, space->instance)
                           ? list_strokes (self, space->instance, context->now, context->now)
                           : NULL;

  imm_cell_space_set_strokes (space->cells, strokes);
  return imm_cell_space_set_parameters (space->cells, parameters, context) ||
         (strokes && strokes->len > 0);
}

static void
hand_out (ImmRun *self, const ImmRebinding *rebinding, ImmContext *context)
{
  const ImmRunSpace *current = NULL;
  gboolean reacts = FALSE;

  for (guint i = 0; i < imm_tree_count_leaves (self->tree); i++) {
    const ImmInstance *leaf = imm_tree_get_leaf (self->tree, i);
    const ImmRunSpace *space = imm_run_spaces_find_for_leaf (&self->spaces, leaf);
    const ImmValue *parameters = imm_rebinding_get_parameters (rebinding, leaf);

    if (space != current)
      reacts = space && hand_to_space (self, space, parameters, context);
    current = space;
    imm_simulator_set_parameters (self->simulator, leaf, parameters, reacts);
  }
  imm_simulator_set_clauses (self->simulator, imm_rebinding_get_tree (rebinding));
}

/* Only the present values are kept. Going back works out again what has been worked out before. */
static gboolean
apply (ImmTime time, ImmContext *context, gpointer data)
{
  ImmRun *self = data;
  g_autoptr (GPtrArray) settings = list_settings (self, time);
  g_autoptr (ImmDiagnostics) reasons = imm_diagnostics_new ();
  ImmRebinding *rebinding = NULL;
  gboolean needs_restart;

  if (settings->len > 0) {
    rebinding = rebind (self, settings, context ? self->cancelled : NULL, reasons, &needs_restart);
    if (!rebinding)
      return context && refuse (self, time, reasons, context);
  }
  hand_out (self, rebinding, context);
  g_clear_pointer (&self->rebinding, imm_rebinding_free);
  self->rebinding = rebinding;
  g_ptr_array_unref (self->in_force);
  self->in_force = g_steal_pointer (&settings);
  return TRUE;
}

static ImmTime
find_next (ImmTime after, gpointer data)
{
  const ImmRun *self = data;
  guint index = imm_run_count_changes (self, after);

  return index < self->changes->len ? get_change (self, index)->time : IMM_TIME_NEVER;
}

const ImmChangeSchedule imm_run_change_schedule = { find_next, apply };

ImmParameterSetting *
imm_run_read_setting (ImmRun *self, const char *name, const char *text, ImmDiagnostics *diagnostics)
{
  return imm_setting_new (self->program, self->vm, imm_tree_get_root (self->tree)->model, name,
                          text, diagnostics);
}

static gboolean
is_to_come (const ImmRun *self, ImmTime time)
{
  return time != IMM_TIME_NEVER && time >= imm_simulator_get_moment (self->simulator).time &&
         time > imm_simulator_get_last_change (self->simulator, NULL);
}

void
imm_run_add_change (ImmRun *self, ImmChange change)
{
  g_return_if_fail (is_to_come (self, change.time));
  for (guint i = imm_run_count_changes (self, change.time);
       change.setting && i-- > 0 && get_change (self, i)->time == change.time;)
    if (g_str_equal (imm_change_get_name (get_change (self, i)), change.setting->name))
      g_array_remove_index (self->changes, i);
  g_array_insert_vals (self->changes, imm_run_count_changes (self, change.time), &change, 1);
  imm_simulator_review_changes (self->simulator);
}

void
imm_run_remove_change (ImmRun *self, guint index)
{
  g_return_if_fail (index < self->changes->len &&
                    is_to_come (self, get_change (self, index)->time));
  g_array_remove_index (self->changes, index);
  imm_simulator_review_changes (self->simulator);
}

gboolean
imm_run_schedule_change (ImmRun *self, ImmTime time, const char *name, const char *text,
                         ImmDiagnostics *diagnostics)
{
  ImmChange change = { .time = time };

  if (imm_change_name_is_stroke (name))
    change.stroke = imm_stroke_read (self, name, text, diagnostics);
  else
    change.setting = imm_run_read_setting (self, name, text, diagnostics);
  if (!change.setting && !change.stroke)
    return FALSE;
  imm_run_add_change (self, change);
  return TRUE;
}

static gboolean
read_change (ImmRun *self, const char *text, ImmDiagnostics *diagnostics)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_auto (GStrv) sides = g_strsplit (valid, "=", 2);
  char *colon = sides[0] && sides[1] ? strchr (sides[0], ':') : NULL;
  ImmTime time;

  if (!colon) {
    imm_diagnostics_error (
        diagnostics, (ImmSpan){ 0 },
        _ ("The change “%s” must have the form T:NAME=VALUE, as in 25:period=4."), valid);
    return FALSE;
  }
  *colon = '\0';
  if (imm_time_parse (g_strstrip (sides[0]), self->program->resolution, &time) &&
      time != IMM_TIME_NEVER)
    return imm_run_schedule_change (self, time, colon + 1, sides[1], diagnostics);
  imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                         _ ("The change “%s” needs a time from 0 up, within the clock’s range."),
                         valid);
  return FALSE;
}

gboolean
imm_run_read_changes (ImmRun *self, const char *const *texts, ImmDiagnostics *diagnostics)
{
  for (; texts && *texts; texts++)
    if (!read_change (self, *texts, diagnostics))
      return FALSE;
  return TRUE;
}
