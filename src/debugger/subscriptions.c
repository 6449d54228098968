#include "debugger/subscriptions.h"

#include <math.h>

#include "base/abbreviation.h"
#include "base/csv.h"
#include "history/recorder.h"
#include "run/changes.h"

#define MOST_COMPONENTS 4096
#define MOST_OUTPUTS 200 /* of one component */
#define MOST_PASSAGES 64
#define MOST_MEMBERS 8 /* of one array of outputs, besides its last */
#define MOST_MESSAGES 1000
#define LONGEST_VARIABLE 16384 /* bytes of its spelling */

typedef struct {
  ImmSubscription subscription;
  ImmSeries series;   /* x is in ticks */
  guint64 next_cycle; /* at which a sample is due */
} Attachment;

struct ImmSubscriptions {
  GArray *attachments;
  GArray *inputs;  /* ImmFrameInput; NULL until a frame needs them */
  GArray *changes; /* ImmFrameChange; likewise */
};

void
imm_subscription_clear (ImmSubscription *self)
{
  g_free (self->path);
  if (self->free_data != NULL)
    self->free_data (self->data);
  *self = (ImmSubscription){ 0 };
}

static void
clear_attachment (gpointer data)
{
  Attachment *attachment = data;

  imm_subscription_clear (&attachment->subscription);
  imm_series_clear (&attachment->series);
}

static Attachment *
get_attachment (const ImmSubscriptions *self, guint position)
{
  return &g_array_index (self->attachments, Attachment, position);
}

ImmSubscriptions *
imm_subscriptions_new (void)
{
  ImmSubscriptions *self = g_new0 (ImmSubscriptions, 1);

  self->attachments = g_array_new (FALSE, FALSE, sizeof (Attachment));
  g_array_set_clear_func (self->attachments, clear_attachment);
  return self;
}

void
imm_subscriptions_free (ImmSubscriptions *self)
{
  g_array_unref (self->attachments);
  g_clear_pointer (&self->inputs, g_array_unref);
  g_clear_pointer (&self->changes, g_array_unref);
  g_free (self);
}

void
imm_subscriptions_add (ImmSubscriptions *self, ImmSubscription subscription)
{
  Attachment attachment = { .subscription = subscription };

  if (subscription.sample != NULL)
    imm_series_init (&attachment.series, IMM_SERIES_CAPACITY, IMM_KEEP_EXTREMES);
  g_array_append_val (self->attachments, attachment);
}

void
imm_subscriptions_remove (ImmSubscriptions *self, guint id)
{
  for (guint i = self->attachments->len; i-- > 0;)
    if (get_attachment (self, i)->subscription.id == id)
      g_array_remove_index (self->attachments, i);
}

static void
forget_samples (Attachment *attachment, guint64 cycle)
{
  imm_series_truncate (&attachment->series, cycle);
  attachment->next_cycle = MIN (attachment->next_cycle, cycle);
}

/* The longer the run, the rarer the samples, which may each read every cell. */
static void
sample (Attachment *attachment, const ImmPlayer *player)
{
  const ImmSubscription *subscription = &attachment->subscription;
  ImmDataPoint point = { (double) imm_simulator_get_moment (player->simulator).time, 0 };

  if (imm_series_count (&attachment->series, player->cycle) == 0)
    forget_samples (attachment, 0);
  if (player->cycle < attachment->next_cycle ||
      !subscription->sample (player->run, subscription->data, &point.y))
    return;
  imm_series_add (&attachment->series, player->cycle, point);
  attachment->next_cycle = player->cycle + 1 + player->cycle / IMM_SERIES_CAPACITY;
}

void
imm_subscriptions_sample (ImmSubscriptions *self, const ImmPlayer *player)
{
  for (guint i = 0; i < self->attachments->len; i++) {
    const ImmSubscription *subscription = &get_attachment (self, i)->subscription;

    if (subscription->follow != NULL)
      subscription->follow (player->run, subscription->data);
    if (subscription->sample != NULL)
      sample (get_attachment (self, i), player);
  }
}

void
imm_subscriptions_forget (ImmSubscriptions *self, guint64 cycle)
{
  g_clear_pointer (&self->changes, g_array_unref);
  for (guint i = 0; i < self->attachments->len; i++)
    if (get_attachment (self, i)->subscription.sample != NULL)
      forget_samples (get_attachment (self, i), cycle);
}

void
imm_subscriptions_forget_inputs (ImmSubscriptions *self)
{
  g_clear_pointer (&self->inputs, g_array_unref);
}

static void
clear_input (gpointer data)
{
  ImmFrameInput *input = data;

  g_free ((char *) input->value);
  g_free ((char *) input->field);
}

static GArray *
list_inputs (const ImmSimulator *simulator)
{
  GArray *list = g_array_new (FALSE, FALSE, sizeof (ImmFrameInput));
  guint n_inputs;
  const ImmInput *inputs = imm_simulator_get_inputs (simulator, &n_inputs, NULL);

  g_array_set_clear_func (list, clear_input);
  for (guint i = 0; i < n_inputs; i++) {
    const ImmPort *port = imm_instance_get_input (inputs[i].instance, inputs[i].port);
    GString *field = g_string_new (NULL);
    ImmFrameInput input = {
      inputs[i].moment.time,
      inputs[i].moment.step,
      inputs[i].instance,
      port,
      port->type->kind == IMM_TYPE_NONE
          ? g_strdup ("")
          : imm_value_format (port->type, inputs[i].value, IMM_SPELL_SOURCE),
      NULL,
      inputs[i].follows_change,
    };

    imm_csv_append_value (field, port->type, inputs[i].value);
    input.field = g_string_free (field, FALSE);
    g_array_append_val (list, input);
  }
  return list;
}

static void
clear_change (gpointer data)
{
  ImmFrameChange *change = data;

  g_free ((char *) change->parameter.name);
  g_free ((char *) change->parameter.value);
}

static GArray *
list_changes (const ImmRun *run)
{
  GArray *list = g_array_new (FALSE, FALSE, sizeof (ImmFrameChange));
  guint n_changes;
  const ImmChange *changes = imm_run_get_changes (run, &n_changes);

  g_array_set_clear_func (list, clear_change);
  for (guint i = 0; i < n_changes; i++) {
    GString *text = g_string_new (changes[i].stroke != NULL ? changes[i].stroke->text : NULL);
    ImmFrameChange change = { changes[i].time,
                              { g_strdup (imm_change_get_name (&changes[i])), NULL, NAN } };

    if (changes[i].setting != NULL) {
      const ImmType *type;
      ImmValue value = imm_setting_get_value (changes[i].setting, &type);

      change.parameter.number = imm_value_get_number (type, value);
      imm_setting_append_value (text, changes[i].setting, IMM_LONGEST_SPELLING);
    }
    change.parameter.value = g_string_free (text, FALSE);
    g_array_append_val (list, change);
  }
  return list;
}

static void
add_parameters (ImmSubscriptions *self, ImmFramePrivate *frame, const ImmPlayer *player)
{
  const ImmInstance *root = imm_tree_get_root (frame->public.tree);
  const ImmValue *values = imm_run_get_parameters (player->run, root);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < root->model->n_declared_parameters; i++) {
    const ImmParameter *declared = &root->model->parameters[i];
    ImmFrameParameter parameter = { declared->name, NULL,
                                    imm_value_get_number (declared->type, values[i]) };

    imm_value_append_limited (g_string_truncate (text, 0), declared->type, values[i],
                              IMM_SPELL_SOURCE, (gsize) IMM_BRIEF_LENGTH * 4);
    parameter.value = g_string_chunk_insert (frame->texts, text->str);
    g_array_append_val (frame->parameters, parameter);
  }
  frame->public.parameters = (const ImmFrameParameter *) frame->parameters->data;
  frame->public.n_parameters = frame->parameters->len;

  if (self->changes == NULL)
    self->changes = list_changes (player->run);
  frame->changes = g_array_ref (self->changes);
  frame->public.changes = (const ImmFrameChange *) self->changes->data;
  frame->public.n_changes = self->changes->len;
  frame->public.n_changes_made =
      imm_run_count_changes (player->run, imm_simulator_get_last_change (player->simulator, NULL));
}

static void
add_component (ImmFramePrivate *frame, const ImmSimulator *simulator, const ImmInstance *leaf)
{
  const ImmState *state = imm_simulator_get_state (simulator, leaf);
  ImmFrameComponent component = {
    .instance = leaf,
    .phase = imm_trace_read_phase (leaf, state),
    .sigma = state->sigma,
    .last = imm_simulator_get_last_time (simulator, leaf),
    .next = imm_simulator_get_next_time (simulator, leaf),
  };

  if (!imm_simulator_is_present (simulator, leaf))
    return;
  component.imminent = component.next == frame->public.next && component.next != IMM_TIME_NEVER;
  g_array_append_val (frame->components, component);
}

static void
add_watched_components (ImmFramePrivate *frame, const ImmSimulator *simulator,
                        const ImmInstance *watched)
{
  guint n_children = MIN (imm_instance_count_children (watched), MOST_COMPONENTS);

  if (imm_instance_is_leaf (watched))
    add_component (frame, simulator, watched);
  for (guint i = 0; i < n_children; i++)
    if (imm_instance_is_leaf (imm_instance_get_child (watched, i)))
      add_component (frame, simulator, imm_instance_get_child (watched, i));
}

static int
compare_components (gconstpointer a, gconstpointer b)
{
  guint32 first = ((const ImmFrameComponent *) a)->instance->leaf;
  guint32 second = ((const ImmFrameComponent *) b)->instance->leaf;

  return (first > second) - (first < second);
}

static const ImmInstance *
find_watched (const ImmSubscription *subscription, const ImmTree *tree)
{
  return subscription->path != NULL
             ? imm_instance_find (imm_tree_get_root (tree), subscription->path)
             : NULL;
}

static void
add_components (const ImmSubscriptions *self, ImmFramePrivate *frame, const ImmSimulator *simulator)
{
  const ImmTree *tree = frame->public.tree;
  guint n_leaves = imm_tree_count_leaves (tree);

  if (n_leaves <= MOST_COMPONENTS) {
    for (guint i = 0; i < n_leaves; i++)
      add_component (frame, simulator, imm_tree_get_leaf (tree, i));
    return;
  }
  for (guint i = 0; i < self->attachments->len; i++) {
    const ImmInstance *watched = find_watched (&get_attachment (self, i)->subscription, tree);

    if (watched != NULL)
      add_watched_components (frame, simulator, watched);
  }
  g_array_sort (frame->components, compare_components);
}

static GArray *
list_variables (ImmFramePrivate *frame, const ImmSimulator *simulator, const ImmInstance *leaf)
{
  const ImmModel *model = leaf->model;
  const ImmValue *values = imm_state_variables (imm_simulator_get_state (simulator, leaf));
  GArray *list =
      g_array_sized_new (FALSE, FALSE, sizeof (ImmFrameVariable), model->n_public_variables + 1);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < model->n_public_variables; i++) {
    ImmFrameVariable variable = { .name = model->variables[i].name };

    g_string_truncate (text, 0);
    imm_value_append_limited (text, model->variables[i].type, values[i], IMM_SPELL_SOURCE,
                              LONGEST_VARIABLE);
    if (model->variables[i].type->kind == IMM_TYPE_LIST)
      variable.length = imm_list_length (values[i].list);
    else if (model->variables[i].type->kind == IMM_TYPE_MAP)
      variable.length = imm_map_length (values[i].map);
    variable.value = g_string_chunk_insert (frame->texts, text->str);
    g_array_append_val (list, variable);
  }
  return list;
}

/* The ImmSample up to and including that cycle. */
static GBytes *
copy_samples (const ImmSeries *series, guint64 cycle)
{
  guint count = imm_series_count (series, cycle);
  const ImmDataPoint *points = imm_series_get_points (series);
  ImmSample *samples = g_new (ImmSample, count);

  for (guint i = 0; i < count; i++)
    samples[i] = (ImmSample){ points[i].x < 0x1p63 ? (ImmTime) points[i].x : IMM_TIME_NEVER - 1,
                              points[i].y };
  return g_bytes_new_take (samples, count * sizeof *samples);
}

static void
add_item (ImmFramePrivate *frame, const ImmPlayer *player, const Attachment *attachment)
{
  const ImmSubscription *subscription = &attachment->subscription;
  ImmFrameItem item = { .id = subscription->id,
                        .instance = find_watched (subscription, frame->public.tree) };

  if (item.instance != NULL && imm_trace_is_atomic (item.instance) &&
      imm_frame_is_present (&frame->public, item.instance)) {
    item.data = list_variables (frame, player->simulator, item.instance);
    item.free_data = (GDestroyNotify) g_array_unref;
  } else if (subscription->capture != NULL) {
    item.data = subscription->capture (player->run, subscription->data);
    item.free_data = subscription->free_result;
  } else if (subscription->sample != NULL) {
    item.data = copy_samples (&attachment->series, player->cycle);
    item.free_data = (GDestroyNotify) g_bytes_unref;
  }
  g_array_append_val (frame->items, item);
}

static const char *
keep_value (ImmFramePrivate *frame, const ImmTraceEvent *event)
{
  g_autoptr (GString) value = g_string_new (NULL);

  imm_history_append_value (frame->public.history, event, value);
  return g_string_chunk_insert (frame->texts, value->str);
}

/* Those on the way to that event, and including it. */
static void
add_passages (ImmFramePrivate *frame, guint64 last, ImmFrameMessage *message)
{
  const ImmHistory *history = frame->public.history;
  GArray *passages = g_array_new (FALSE, FALSE, sizeof (ImmFramePassage));

  for (const ImmTraceEvent *event;
       passages->len < MOST_PASSAGES &&
       !imm_trace_event_is_sending (event = imm_history_get (history, last));
       last -= event->origin) {
    ImmFramePassage passage = { .coupling = { imm_history_get_instance (history, event),
                                              event->item } };

    if (!imm_trace_event_is_at_gate (event))
      continue;
    passage.before = keep_value (frame, imm_history_get (history, last - event->origin));
    passage.after = event->kind == IMM_TRACE_PASSAGE ? keep_value (frame, event) : NULL;
    g_array_prepend_val (passages, passage);
  }
  message->n_passages = passages->len;
  g_ptr_array_add (frame->passages, g_array_free (passages, FALSE));
  message->passages = frame->passages->pdata[frame->passages->len - 1];
}

/* For the event at which a value's way ends. */
static void
add_message (ImmFramePrivate *frame, guint64 last)
{
  const ImmHistory *history = frame->public.history;
  const ImmTraceEvent *end = imm_history_get (history, last);
  const ImmTraceEvent *sent = imm_history_get (history, imm_history_find_sending (history, last));
  gboolean has_arrived = imm_trace_event_is_arrival (end);
  ImmFrameMessage message = {
    .sender = imm_history_get_instance (history, sent),
    .sender_port = imm_history_get_port (history, sent),
    .from_outside = sent->kind == IMM_TRACE_INPUT,
    .receiver = has_arrived ? imm_history_get_instance (history, end) : NULL,
    .receiver_port = has_arrived ? imm_history_get_port (history, end) : NULL,
    .value = keep_value (frame, sent),
  };

  if (frame->conditions != NULL)
    add_passages (frame, last, &message);
  g_array_append_val (frame->messages, message);
}

/* Whether the value of a sending or a passage gets any further. */
static gboolean
goes_on (ImmTraceRange cycle, guint64 index)
{
  guint64 next = index + 1;
  const ImmTraceEvent *event;

  while (next < cycle.end && imm_history_get (cycle.history, next)->kind == IMM_TRACE_PRINT)
    next++;
  event = next < cycle.end ? imm_history_get (cycle.history, next) : NULL;
  return event != NULL &&
         (imm_trace_event_is_arrival (event) || imm_trace_event_is_at_gate (event)) &&
         next - event->origin == index;
}

static void
add_messages (ImmFramePrivate *frame, ImmTraceRange cycle)
{
  gboolean is_routed = frame->public.part != IMM_PART_OUTPUTS;

  for (guint64 i = cycle.first; i < cycle.end && frame->messages->len < MOST_MESSAGES; i++) {
    const ImmTraceEvent *event = imm_history_get (cycle.history, i);
    gboolean is_on_way = imm_trace_event_is_arrival (event) || imm_trace_event_is_at_gate (event);

    if (imm_trace_event_is_sending (event) ? !is_routed || !goes_on (cycle, i)
                                           : is_on_way && is_routed && !goes_on (cycle, i))
      add_message (frame, i);
  }
}

static void
mark_transition (ImmFramePrivate *frame, const ImmTraceEvent *event)
{
  ImmFrameComponent *component = (ImmFrameComponent *) imm_frame_get_instance (
      &frame->public, imm_history_get_instance (frame->public.history, event));

  if (component != NULL && !component->moved) {
    component->moved = TRUE;
    component->transition = event->kind - IMM_TRACE_INTERNAL;
    component->previous_phase = event->origin;
    component->is_rescheduled = !event->keeps_deadline;
  }
}

static void
mark_change (ImmFramePrivate *frame, const ImmTraceEvent *event)
{
  for (guint i = 0; i < frame->items->len; i++) {
    const ImmFrameItem *item = &g_array_index (frame->items, ImmFrameItem, i);

    if (item->instance != NULL && item->instance->id == event->instance && item->data != NULL)
      g_array_index ((GArray *) item->data, ImmFrameVariable, event->item).changed = TRUE;
  }
}

static void
add_cycle (ImmFramePrivate *frame, const ImmPlayer *player)
{
  gboolean is_complete = player->state == IMM_PLAYER_BETWEEN_CYCLES;
  ImmTraceRange cycle = imm_history_get_cycle (frame->public.history, player->cycle + !is_complete);

  add_messages (frame, cycle);
  frame->public.messages = (const ImmFrameMessage *) frame->messages->data;
  frame->public.n_messages = frame->messages->len;

  for (guint64 i = cycle.first; is_complete && i < cycle.end; i++) {
    const ImmTraceEvent *event = imm_history_get (cycle.history, i);

    if (imm_trace_event_is_transition (event))
      mark_transition (frame, event);
    else if (event->kind == IMM_TRACE_CHANGE)
      mark_change (frame, event);
  }
}

/* The instances that may be on show as boxes: the watched ones, and those directly inside. */
static GPtrArray *
list_faces (const ImmSubscriptions *self, const ImmFrame *frame)
{
  GPtrArray *faces = g_ptr_array_new ();

  for (guint i = 0; i < self->attachments->len; i++) {
    const ImmInstance *watched =
        find_watched (&get_attachment (self, i)->subscription, frame->tree);
    guint n_children = watched != NULL && watched->model->kind == IMM_MODEL_COUPLED
                           ? MIN (imm_instance_count_children (watched), MOST_COMPONENTS)
                           : 0;

    if (watched != NULL && imm_frame_is_present (frame, watched))
      g_ptr_array_add (faces, (ImmInstance *) watched);
    for (guint j = 0; j < n_children; j++)
      if (imm_frame_is_present (frame, imm_instance_get_child (watched, j)))
        g_ptr_array_add (faces, (ImmInstance *) imm_instance_get_child (watched, j));
  }
  return faces;
}

/* The middle of a long array is passed over. */
static guint
find_next_output (const ImmInstance *instance, guint port)
{
  const ImmPort *at = imm_instance_get_output (instance, port);
  gint64 n_left =
      at->array != NULL ? imm_port_get_size (at->array, instance->parameters) - 1 - at->member : 0;

  return port + (at->member + 1 == MOST_MEMBERS && n_left > 0 ? (guint) n_left : 1);
}

static void
add_outputs (ImmFramePrivate *frame, ImmLastOutputs *last, const ImmInstance *instance)
{
  g_autoptr (GString) value = g_string_new (NULL);

  for (guint port = 0, n_read = 0;
       port < imm_instance_count_outputs (instance) && n_read++ < MOST_OUTPUTS;
       port = find_next_output (instance, port)) {
    ImmFrameOutput output = { .instance = instance, .port = port };
    g_autofree char *brief = NULL;

    output.count =
        imm_last_outputs_read (last, instance, port, g_string_truncate (value, 0), &output.time);
    if (output.count == 0)
      continue;
    brief = imm_abbreviate_spelled (imm_spelled_from_text (value->str));
    output.value = g_string_chunk_insert (frame->texts, value->str);
    output.brief = g_string_chunk_insert (frame->texts, brief);
    g_array_append_val (frame->outputs, output);
  }
}

static void
add_faces (const ImmSubscriptions *self, ImmFramePrivate *frame, const ImmPlayer *player)
{
  g_autoptr (GPtrArray) faces = list_faces (self, &frame->public);

  frame->public.readouts = imm_sampler_read (player->sampler, frame->public.now, faces);
  for (guint i = 0; i < faces->len; i++)
    add_outputs (frame, player->last_outputs, faces->pdata[i]);
  g_array_sort (frame->outputs, imm_frame_compare_outputs);
}

void
imm_subscriptions_fill_frame (ImmSubscriptions *self, const ImmPlayer *player,
                              ImmFramePrivate *frame)
{
  ImmFrame *shown = &frame->public;

  shown->tree = imm_tree_ref (imm_run_get_tree (player->run));
  frame->conditions = g_memdup2 (imm_simulator_get_conditions (player->simulator),
                                 imm_tree_count_clauses (shown->tree) * sizeof (bool));
  shown->history = imm_history_ref (imm_log_get_history (player->log));
  shown->resolution = shown->history->resolution;
  shown->classic = shown->history->classic;
  shown->cycle = player->cycle;
  shown->next = imm_player_peek (player).time;
  if (imm_run_get_engine_note (player->run) != NULL)
    shown->engine_note =
        g_string_chunk_insert (frame->texts, imm_run_get_engine_note (player->run));

  if (self->inputs == NULL)
    self->inputs = list_inputs (player->simulator);
  frame->inputs = g_array_ref (self->inputs);
  shown->inputs = (const ImmFrameInput *) self->inputs->data;
  shown->n_inputs = self->inputs->len;
  add_parameters (self, frame, player);

  add_components (self, frame, player->simulator);
  for (guint i = 0; i < self->attachments->len; i++)
    add_item (frame, player, get_attachment (self, i));
  if (shown->part != IMM_PART_IMMINENT)
    add_cycle (frame, player);
  if (player->sampler != NULL)
    add_faces (self, frame, player);
}

ImmFrame *
imm_player_take_frame (const ImmPlayer *player, ImmTime now, const char *watched)
{
  ImmSubscriptions *subscriptions = imm_subscriptions_new ();
  ImmFramePrivate *frame = imm_frame_new (IMM_FRAME_PAUSED);

  if (watched != NULL)
    imm_subscriptions_add (subscriptions, (ImmSubscription){ .id = 1, .path = g_strdup (watched) });
  frame->public.now = now;
  frame->public.horizon = MAX (player->horizon, now);
  imm_subscriptions_fill_frame (subscriptions, player, frame);
  imm_subscriptions_free (subscriptions);
  return &frame->public;
}
