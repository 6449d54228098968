#include "dashboard/sampler.h"

#include "dashboard/face-items.h"
#include "dashboard/readout-private.h"
#include "dashboard/sampling.h"
#include "history/port-traffic.h"

#define FACE_CAPACITY 256
/* A larger model has no curves on its boxes, since each must be followed from the start. */
#define MOST_FOLLOWED_FACES 4096

/* Costly subjects may take this share of the time, and save up this many microseconds of it. */
#define COSTLY_SHARE 0.2
#define MOST_CREDIT 500000.0
/* As the savings run out, their samples move up to this share of the run apart. So a fast replay
 * does not spend them all on its first moments. */
#define WIDEST_SPACING 0.1

/* A subject that waits for a component's transitions, or for the values at one of its ports. */
typedef struct {
  ImmBoundSubject *subject;
  ImmTraceKind kind; /* IMM_TRACE_INTERNAL stands for any transition */
  guint port;
} Listener;

struct ImmSampler {
  ImmObserver observer;
  ImmRun *run;
  gint64 resolution;
  GPtrArray *items;  /* ImmBoundItem of the dashboard */
  GHashTable *faces; /* from an ImmInstance to its ImmBoundItem */

  GPtrArray *followed;      /* ImmBoundSubject that keep their past */
  GPtrArray *unpredictable; /* those of them that any cycle can change */
  GHashTable *listeners;    /* from an ImmInstance to the Listener of the others */
  GPtrArray *touched;       /* those that the running cycle has changed */

  guint64 recorded; /* cycles up to this one have been sampled, so a replay adds nothing */
  gboolean is_recording;
  ImmTime now;

  ImmTime spacing;
  ImmTime next_costly;
  ImmTime last_costly;
  double credit;
  gint64 credited;
  gboolean can_afford; /* costly subjects, in the running cycle */
};

static guint64
count_cycles (const ImmSampler *self)
{
  return imm_simulator_get_statistics (imm_run_get_simulator (self->run)).cycles;
}

static gboolean
can_afford_costly (ImmSampler *self)
{
  gint64 clock;
  double spent;

  if (self->spacing > 0) {
    if (self->now < self->next_costly)
      return FALSE;
    self->next_costly = self->now + MIN (self->spacing, IMM_TIME_NEVER - self->now);
    return TRUE;
  }
  clock = g_get_monotonic_time ();
  self->credit = MIN (self->credit + COSTLY_SHARE * (double) (clock - self->credited), MOST_CREDIT);
  self->credited = clock;
  spent = 1 - self->credit / MOST_CREDIT;
  if (spent >= 1 ||
      (self->now > self->last_costly && (double) (self->now - self->last_costly) <
                                            WIDEST_SPACING * spent * spent * (double) self->now))
    return FALSE;
  self->last_costly = self->now;
  return TRUE;
}

static void
sample (ImmSampler *self, ImmBoundSubject *subject, ImmSamplingFunc take)
{
  gint64 start = subject->is_costly ? g_get_monotonic_time () : 0;

  take (subject,
        &(ImmSamplingMoment){ self->recorded + self->is_recording, self->now, self->resolution });
  if (subject->is_costly)
    self->credit -= (double) (g_get_monotonic_time () - start);
}

/* Before the first change to what the subject reads. */
static void
touch (ImmSampler *self, ImmBoundSubject *subject)
{
  if (subject->touched > self->recorded || (subject->is_costly && !self->can_afford))
    return;
  subject->touched = self->recorded + 1;
  g_ptr_array_add (self->touched, subject);
  sample (self, subject, imm_sample_before_event);
}

static void
on_begin_cycle (ImmObserver *observer, ImmMoment moment, const guint32 *leaves, guint n_leaves)
{
  ImmSampler *self = (ImmSampler *) observer;
  const GPtrArray *subjects;

  self->is_recording = count_cycles (self) >= self->recorded;
  if (!self->is_recording)
    return;
  self->now = moment.time;
  /* A change of parameters can alter any expression. */
  subjects = n_leaves == 0 && imm_simulator_is_change_next (imm_run_get_simulator (self->run))
                 ? self->followed
                 : self->unpredictable;
  self->can_afford = subjects->len > 0 && can_afford_costly (self);
  for (guint i = 0; i < subjects->len; i++) {
    ImmBoundSubject *subject = subjects->pdata[i];

    if (subject->watch != NULL && imm_bound_subject_is_sampled (subject))
      touch (self, subject);
  }
}

static void
tell_listeners (ImmSampler *self, const ImmInstance *instance, ImmTraceKind kind,
                const ImmPortValue *value)
{
  const GArray *listeners =
      self->is_recording ? g_hash_table_lookup (self->listeners, instance) : NULL;

  for (guint i = 0; listeners != NULL && i < listeners->len; i++) {
    const Listener *listener = &g_array_index (listeners, Listener, i);

    if (listener->kind == kind && value == NULL)
      touch (self, listener->subject);
    else if (listener->kind == kind && listener->port == value->port)
      imm_sample_port_value (
          listener->subject,
          &(ImmSamplingMoment){ self->recorded + 1, self->now, self->resolution }, value);
  }
}

static void
on_send (ImmObserver *observer, const ImmPortValue *sent)
{
  tell_listeners ((ImmSampler *) observer, sent->instance,
                  sent->is_input ? IMM_TRACE_INPUT : IMM_TRACE_OUTPUT, sent);
}

static void
on_pass (ImmObserver *observer, const ImmPassage *passage)
{
  ImmPortValue value = { passage->coupling.network, (guint) passage->coupling.index, FALSE,
                         passage->type, passage->value };

  if (!passage->is_stopped)
    tell_listeners ((ImmSampler *) observer, value.instance, IMM_TRACE_PASSAGE, &value);
}

static void
on_presence (ImmObserver *observer, const ImmInstance *instance, gboolean is_present,
             const ImmState *state)
{
  tell_listeners ((ImmSampler *) observer, instance, IMM_TRACE_INTERNAL, NULL);
}

static void
on_deliver (ImmObserver *observer, const ImmPortValue *sent, const ImmPortValue *received)
{
  tell_listeners ((ImmSampler *) observer, received->instance,
                  received->is_input ? IMM_TRACE_DELIVERY : IMM_TRACE_RESULT, received);
}

static void
on_transition (ImmObserver *observer, const ImmTransition *transition)
{
  tell_listeners ((ImmSampler *) observer, transition->instance, IMM_TRACE_INTERNAL, NULL);
}

static void
on_end_cycle (ImmObserver *observer, ImmMoment moment)
{
  ImmSampler *self = (ImmSampler *) observer;

  if (!self->is_recording)
    return;
  for (guint i = 0; i < self->touched->len; i++)
    sample (self, self->touched->pdata[i], imm_sample_after_event);
  g_ptr_array_set_size (self->touched, 0);
  self->is_recording = FALSE;
  self->recorded++;
}

static void
forget_after (ImmSampler *self, guint64 cycle)
{
  for (guint i = 0; i < self->followed->len; i++) {
    ImmBoundSubject *subject = self->followed->pdata[i];

    imm_series_truncate (&subject->series, cycle + 1);
    subject->touched = 0;
  }
  g_ptr_array_set_size (self->touched, 0);
  self->is_recording = FALSE;
  self->recorded = cycle;
}

/* A cycle that was cut short will run again. */
static void
on_restore (ImmObserver *observer, ImmMoment moment)
{
  ImmSampler *self = (ImmSampler *) observer;

  if (self->is_recording)
    forget_after (self, self->recorded);
}

static void
add_listener (ImmSampler *self, const ImmInstance *instance, Listener listener)
{
  GArray *listeners = g_hash_table_lookup (self->listeners, instance);

  if (listeners == NULL) {
    listeners = g_array_new (FALSE, FALSE, sizeof (Listener));
    g_hash_table_insert (self->listeners, (ImmInstance *) instance, listeners);
  }
  g_array_append_val (listeners, listener);
}

static void
follow_port (ImmSampler *self, ImmBoundSubject *subject)
{
  g_autoptr (GArray) sources = imm_traffic_find_sources (subject->component, (guint) subject->port,
                                                         subject->subject->is_input);

  for (guint i = 0; i < sources->len; i++) {
    const ImmTrafficSource *source = &g_array_index (sources, ImmTrafficSource, i);

    add_listener (self, imm_tree_get_instance (imm_run_get_tree (self->run), source->instance),
                  (Listener){ subject, source->kind, source->port });
  }
}

/* Touches the subject when what the probe reads moves. FALSE if that cannot be told. */
static gboolean
follow_probe (ImmSampler *self, ImmBoundSubject *subject, const ImmProbe *probe)
{
  gboolean is_told = probe->n_readings > 0 && !subject->is_costly;

  for (guint i = 0; is_told && i < probe->n_readings; i++) {
    const ImmInstance *instance =
        imm_instance_find (subject->owner->scope, probe->readings[i].path);

    if (probe->readings[i].kind == IMM_READ_PARAMETER)
      is_told = !subject->is_continuous;
    else if (!imm_reading_needs_past (&probe->readings[i]) &&
             instance->model->kind == IMM_MODEL_ATOMIC)
      add_listener (self, instance, (Listener){ subject, IMM_TRACE_INTERNAL, 0 });
    else
      is_told = FALSE;
  }
  return is_told;
}

static void
follow (ImmSampler *self, ImmBoundItem *item)
{
  for (guint i = 0; item->error == NULL && i < item->n_subjects; i++) {
    ImmBoundSubject *subject = &item->subjects[i];

    if (subject->series.points == NULL)
      continue;
    g_ptr_array_add (self->followed, subject);
    if (!imm_bound_subject_is_sampled (subject))
      continue;
    if (subject->watch == NULL)
      follow_port (self, subject);
    else if (!follow_probe (self, subject, subject->subject->probe) ||
             (item->item->kind == IMM_ITEM_XY_PLOT &&
              !follow_probe (self, subject, item->item->subjects[1].probe)))
      g_ptr_array_add (self->unpredictable, subject);
  }
}

static GPtrArray *
new_item_list (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) imm_bound_item_free);
}

static GPtrArray *
bind_face (ImmSampler *self, const ImmInstance *instance)
{
  g_autoptr (GPtrArray) items = imm_face_list_items (imm_run_get_tree (self->run), instance);
  GPtrArray *bound = new_item_list ();

  for (guint i = 0; i < items->len; i++)
    g_ptr_array_add (bound,
                     imm_bound_item_new (self->run, items->pdata[i], instance, FACE_CAPACITY));
  g_hash_table_insert (self->faces, (ImmInstance *) instance, bound);
  return bound;
}

static gboolean
reads_past (const ImmItem *item)
{
  for (guint i = 0; i < item->n_subjects; i++) {
    const ImmProbe *probe = item->subjects[i].probe;

    if (probe == NULL)
      return TRUE;
    for (guint k = 0; k < probe->n_readings; k++)
      if (imm_reading_needs_past (&probe->readings[k]))
        return TRUE;
  }
  return FALSE;
}

static gboolean
needs_past (const ImmFace *face)
{
  for (guint i = 0; face != NULL && i < face->n_items; i++)
    if (face->items[i].kind == IMM_ITEM_PLOT || reads_past (&face->items[i]))
      return TRUE;
  return FALSE;
}

static void
follow_faces (ImmSampler *self)
{
  const ImmTree *tree = imm_run_get_tree (self->run);
  guint n_instances = imm_tree_count_instances (tree);

  for (guint id = 0; n_instances <= MOST_FOLLOWED_FACES && id < n_instances; id++) {
    const ImmInstance *instance = imm_tree_get_instance (tree, id);
    const GPtrArray *items = needs_past (instance->model->face) ? bind_face (self, instance) : NULL;

    for (guint i = 0; items != NULL && i < items->len; i++)
      follow (self, items->pdata[i]);
  }
}

static void
sample_present (ImmSampler *self)
{
  self->now = self->next_costly = self->last_costly =
      imm_simulator_get_moment (imm_run_get_simulator (self->run)).time;
  for (guint i = 0; i < self->followed->len; i++) {
    ImmBoundSubject *subject = self->followed->pdata[i];

    if (subject->watch != NULL && imm_bound_subject_is_sampled (subject))
      sample (self, subject, imm_sample_after_event);
  }
}

ImmSampler *
imm_sampler_new (ImmRun *run, ImmTime spacing)
{
  ImmSampler *self = g_new (ImmSampler, 1);
  const ImmInstance *root = imm_tree_get_root (imm_run_get_tree (run));
  const ImmDashboard *dashboard = root->model->dashboard;

  *self = (ImmSampler){
    .observer = { .begin_cycle = on_begin_cycle, .end_cycle = on_end_cycle, .restore = on_restore },
    .run = run,
    .resolution = imm_run_get_program (run)->resolution,
    .items = new_item_list (),
    .faces = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_ptr_array_unref),
    .followed = g_ptr_array_new (),
    .unpredictable = g_ptr_array_new (),
    .listeners = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref),
    .touched = g_ptr_array_new (),
    .spacing = spacing,
    .credit = MOST_CREDIT,
    .credited = g_get_monotonic_time (),
  };
  for (guint i = 0; dashboard != NULL && i < dashboard->n_items; i++) {
    g_ptr_array_add (self->items,
                     imm_bound_item_new (run, &dashboard->items[i], root, IMM_SERIES_CAPACITY));
    follow (self, self->items->pdata[i]);
  }
  follow_faces (self);
  if (g_hash_table_size (self->listeners) > 0) {
    self->observer.send = on_send;
    self->observer.pass = on_pass;
    self->observer.deliver = on_deliver;
    self->observer.before_transition = on_transition;
    self->observer.change_presence = on_presence;
  }
  if (self->followed->len > 0)
    imm_simulator_add_observer (imm_run_get_simulator (run), &self->observer);
  sample_present (self);
  return self;
}

void
imm_sampler_free (ImmSampler *self)
{
  imm_simulator_remove_observer (imm_run_get_simulator (self->run), &self->observer);
  g_ptr_array_unref (self->items);
  g_hash_table_unref (self->faces);
  g_ptr_array_unref (self->followed);
  g_ptr_array_unref (self->unpredictable);
  g_hash_table_unref (self->listeners);
  g_ptr_array_unref (self->touched);
  g_free (self);
}

void
imm_sampler_forget_future (ImmSampler *self)
{
  forget_after (self, count_cycles (self));
  sample_present (self);
}

ImmReadouts *
imm_sampler_read (ImmSampler *self, ImmTime now, const GPtrArray *faces)
{
  ImmReadouts *readouts =
      imm_readouts_new ((ImmSamplingMoment){ count_cycles (self), now, self->resolution });

  imm_readouts_add (readouts, NULL, self->items);
  for (guint i = 0; faces != NULL && i < faces->len; i++) {
    const GPtrArray *items = g_hash_table_lookup (self->faces, faces->pdata[i]);

    imm_readouts_add (readouts, faces->pdata[i],
                      items != NULL ? items : bind_face (self, faces->pdata[i]));
  }
  return readouts;
}
