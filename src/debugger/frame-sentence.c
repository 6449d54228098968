#include "debugger/frame-sentence.h"

#include <glib/gi18n.h>

#include "debugger/cycle-sentence.h"
#include "debugger/narration.h"
#include "history/recorder.h"
#include "run/stroke.h"

/* NULL unless an input from outside is due now. */
static char *
describe_waiting_input (const ImmPlayer *player, const ImmFrame *frame)
{
  guint n_inputs;
  guint n_delivered;
  g_autofree char *name = NULL;
  const ImmFrameInput *input;

  imm_simulator_get_inputs (player->simulator, &n_inputs, &n_delivered);
  if (n_delivered == n_inputs || frame->inputs[n_delivered].time != frame->now)
    return NULL;
  input = &frame->inputs[n_delivered];
  name = imm_instance_describe (input->instance);
  return g_strdup_printf (_ ("An input for %s is waiting on %s. Step to deliver it."), name,
                          input->port->name);
}

static char *
describe_idleness (const ImmTree *tree)
{
  const ImmModel *root = imm_tree_get_root (tree)->model;

  for (guint i = 0; i < imm_tree_count_instances (tree); i++)
    if (imm_instance_count_inputs (imm_tree_get_instance (tree, i)) > 0)
      return g_strdup (_ ("Nothing is scheduled. Inject an input to set the model going."));
  return g_strdup (root->kind == IMM_MODEL_SPACE
                       ? _ ("No cell is due to change. Edit the rule, or paint some cells.")
                       : _ ("Nothing is scheduled."));
}

static char *
describe_start (const ImmFrame *frame)
{
  g_autofree char *next = imm_abbreviate_time (frame->next, frame->resolution, IMM_CLOCK_DIGITS);

  if (frame->next == IMM_TIME_NEVER)
    return describe_idleness (frame->tree);
  return g_strdup_printf (
      _ ("Everything is in its initial state, and the first event is at t = %s."), next);
}

static void
describe_spaces (ImmFramePrivate *private, const ImmPlayer *player, ImmCellChanges *cells,
                 gboolean is_hurried)
{
  ImmFrame *frame = &private->public;

  frame->spaces = private->spaces;
  frame->n_spaces = imm_cell_changes_tell (cells, player, is_hurried, private->spaces);
  for (guint i = 0; i < frame->n_spaces; i++)
  private->spaces[i].sentence = g_string_chunk_insert (private->texts, private->spaces[i].sentence);
}

char *
imm_narrate_changes (const ImmFrame *frame, ImmTime time)
{
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < frame->n_changes; i++)
    if (frame->changes[i].time == time &&
        !imm_change_name_is_stroke (frame->changes[i].parameter.name)) {
      g_autofree char *value = g_utf8_substring (
          frame->changes[i].parameter.value, 0,
          MIN (g_utf8_strlen (frame->changes[i].parameter.value, -1), IMM_BRIEF_LENGTH));

      g_string_append_printf (list, "%s%s = %s", list->len > 0 ? ", " : "",
                              frame->changes[i].parameter.name, value);
    }
  return g_string_free (list, list->len == 0);
}

/* NULL unless the cycle just made was a change of parameters, or a stroke. */
static char *
describe_change (const ImmPlayer *player, const ImmFrame *frame)
{
  guint64 cycle;
  ImmTime time = imm_simulator_get_last_change (player->simulator, &cycle);
  g_autofree char *changes = NULL;

  if (time < 0 || cycle + 1 != frame->cycle)
    return NULL;
  changes = imm_narrate_changes (frame, time);
  if (changes == NULL)
    return g_strdup (
        _ ("Cells were painted. If you go back and run again, they are painted again."));
  /* Translators: "period = 4". */
  return g_strdup_printf (_ ("From here on, %s; scheduled events stay."), changes);
}

char *
imm_narrate_frame (ImmFramePrivate *private, const ImmPlayer *player, ImmCellChanges *cells,
                   gboolean is_running, gboolean is_hurried)
{
  ImmFrame *frame = &private->public;
  g_autofree char *waiting = is_running ? NULL : describe_waiting_input (player, frame);
  g_autofree char *change = describe_change (player, frame);
  g_autofree char *presence = imm_narrate_presence (frame->history, frame->cycle);
  g_autoptr (GArray) movers = NULL;

  describe_spaces (private, player, cells, is_hurried);
  if (waiting != NULL && (frame->cycle == 0 || frame->step < 0))
    return g_steal_pointer (&waiting);
  if (frame->cycle == 0)
    return describe_start (frame);
  if (presence != NULL)
    frame->remark = g_string_chunk_insert (private->texts, presence);
  else if (waiting != NULL)
    frame->remark = g_string_chunk_insert (private->texts, waiting);
  else if (frame->next == IMM_TIME_NEVER)
    frame->remark = _ ("Nothing more is scheduled.");

  if (change != NULL)
    return g_steal_pointer (&change);
  movers = imm_cycle_list_movers (frame, NULL);
  if (movers->len == 0)
    return g_strdup (_ ("An input came from outside, but no coupling took it to a component."));
  frame->tells_cycle = TRUE;
  return imm_mover_narrate (&g_array_index (movers, ImmMover, 0), frame);
}
