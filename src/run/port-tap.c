#include "run/port-tap.h"

#include <glib/gi18n.h>
#include <string.h>

#include "run/run-private.h"

struct ImmPortTap {
  ImmObserver observer;
  ImmRun *run;
  const ImmReading *reading;
  const ImmType *type; /* the port's */
  ImmTapFunc take;
  gpointer data;
  GPtrArray *instances;
  ImmPortRange root_ports;
  /* From a port's key, or a gate's, to the number of paths by which its values come. */
  GHashTable *senders;
  GHashTable *gates;
  gboolean has_left_out;
};

static void
hear (ImmPortTap *self, const ImmType *type, ImmValue value, guint n_paths)
{
  ImmTime time;

  if (n_paths == 0)
    return;
  time = imm_simulator_get_moment (self->run->simulator).time;
  if (imm_is_warming_up (time, self->run->warmup)) {
    self->has_left_out = TRUE;
    return;
  }
  if (self->type == &imm_type_none)
    value.integer = TRUE;
  else if (self->type == &imm_type_real && type == &imm_type_int)
    value.real = (double) value.integer;
  for (guint i = 0; i < n_paths; i++)
    self->take (value, time, self->data);
}

static guint
count_paths (GHashTable *table, gint64 key)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (table, &key));
}

static void
add_path (GHashTable *table, gint64 key)
{
  g_hash_table_insert (table, g_memdup2 (&key, sizeof key),
                       GUINT_TO_POINTER (count_paths (table, key) + 1));
}

static gint64
get_gate_key (ImmCouplingRef gate)
{
  return imm_port_ref_get_key ((ImmPortRef){ gate.network, (guint) gate.index, FALSE });
}

static void
on_root_output (ImmObserver *observer, ImmMoment moment, const ImmPortValue *output)
{
  ImmPortTap *self = (ImmPortTap *) observer;

  if (imm_port_range_holds (self->root_ports, output->port))
    hear (self, output->type, output->value, 1);
}

static void
on_send (ImmObserver *observer, const ImmPortValue *sent)
{
  ImmPortTap *self = (ImmPortTap *) observer;
  ImmPortRef port = { sent->instance, sent->port, sent->is_input };

  hear (self, sent->type, sent->value, count_paths (self->senders, imm_port_ref_get_key (port)));
}

static void
on_pass (ImmObserver *observer, const ImmPassage *passage)
{
  ImmPortTap *self = (ImmPortTap *) observer;

  if (!passage->is_stopped)
    hear (self, passage->type, passage->value,
          count_paths (self->gates, get_gate_key (passage->coupling)));
}

/* Each step along a path takes one from the budget. FALSE once that is spent. */
static gboolean
find_senders (ImmPortTap *self, ImmCouplingWalk *walk, ImmPortRef port, gint64 *budget)
{
  imm_coupling_walk_start (walk, port);
  for (ImmPortRef at; imm_coupling_walk_next (walk, &at);) {
    if (--*budget < 0)
      return FALSE;
    if (imm_coupling_walk_has_passed_gate (walk)) {
      add_path (self->gates, get_gate_key (imm_coupling_walk_get_coupling (
                                 walk, imm_coupling_walk_get_length (walk) - 1)));
      imm_coupling_walk_skip (walk);
    } else if (at.is_input || imm_instance_is_leaf (at.instance)) {
      add_path (self->senders, imm_port_ref_get_key (at));
    }
  }
  return TRUE;
}

static gboolean
refuse (const ImmPortTap *self, char *message, ImmDiagnostics *diagnostics)
{
  imm_diagnostics_add (diagnostics, IMM_SEVERITY_ERROR, self->reading->span, message);
  g_free (message);
  return FALSE;
}

static gboolean
bind_ports (ImmPortTap *self, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmCouplingWalk) walk = imm_coupling_walk_new (IMM_WALK_TO_SOURCES);
  const ImmReading *reading = self->reading;
  gint64 budget = self->run->limits.couplings;

  if (self->instances->len == 0 && !strchr (reading->path, '*'))
    return refuse (self, g_strdup_printf (_ ("This model has no component “%s”."), reading->path),
                   diagnostics);
  for (guint i = 0; i < self->instances->len; i++) {
    const ImmInstance *instance = self->instances->pdata[i];
    ImmPortRange ports;

    if (!imm_instance_find_ports (instance, reading->name, FALSE, &ports))
      return refuse (self, imm_instance_explain_missing_port (instance, reading->name, FALSE),
                     diagnostics);
    self->type = imm_model_find_declared_port (instance->model, reading->name, FALSE)->type;
    if (instance->id == 0)
      self->root_ports = ports;
    for (guint port = ports.first; instance->id != 0 && imm_port_range_holds (ports, port); port++)
      if (!find_senders (self, walk, (ImmPortRef){ instance, port, FALSE }, &budget))
        return refuse (
            self,
            g_strdup (_ ("Too many paths lead to this port. The limit “couplings” allows more.")),
            diagnostics);
  }
  return TRUE;
}

ImmPortTap *
imm_port_tap_new (ImmRun *run, const ImmReading *reading, const ImmInstance *scope, ImmTapFunc take,
                  gpointer data, ImmDiagnostics *diagnostics)
{
  ImmPortTap *self = g_new (ImmPortTap, 1);

  *self = (ImmPortTap){ .run = run,
                        .reading = reading,
                        .take = take,
                        .data = data,
                        .instances = imm_instance_find_all (scope, reading->path),
                        .senders = imm_port_table_new (NULL),
                        .gates = imm_port_table_new (NULL) };
  if (!bind_ports (self, diagnostics)) {
    imm_port_tap_free (self);
    return NULL;
  }
  /* Listening to the root alone keeps the kernel on its fast path. */
  self->observer = (ImmObserver){ .root_output = self->root_ports.count > 0 ? on_root_output : NULL,
                                  .send = g_hash_table_size (self->senders) > 0 ? on_send : NULL,
                                  .pass = g_hash_table_size (self->gates) > 0 ? on_pass : NULL };
  imm_simulator_add_observer (run->simulator, &self->observer);
  return self;
}

void
imm_port_tap_free (ImmPortTap *self)
{
  imm_simulator_remove_observer (self->run->simulator, &self->observer);
  g_ptr_array_unref (self->instances);
  g_hash_table_unref (self->senders);
  g_hash_table_unref (self->gates);
  g_free (self);
}

char *
imm_port_tap_get_name (const ImmPortTap *self)
{
  const ImmReading *reading = self->reading;

  return g_strconcat (reading->path, *reading->path ? "." : "", reading->name, NULL);
}

/* The one leaf that sends to the port, or NULL. */
static const ImmInstance *
find_only_sender (const ImmPortTap *self)
{
  g_autoptr (ImmCouplingWalk) walk = imm_coupling_walk_new (IMM_WALK_TO_SOURCES);
  const ImmInstance *sender = NULL;
  ImmPortRef at = { .instance = self->instances->len == 1 ? self->instances->pdata[0] : NULL };
  int port = at.instance ? imm_instance_find_port (at.instance, self->reading->name, FALSE) : -1;

  if (port < 0)
    return NULL;
  at.port = (guint) port;
  for (imm_coupling_walk_start (walk, at); imm_coupling_walk_next (walk, &at);) {
    if (at.is_input || (sender && imm_instance_is_leaf (at.instance)))
      return NULL;
    if (imm_instance_is_leaf (at.instance))
      sender = at.instance;
    if (imm_coupling_walk_has_passed_gate (walk))
      return NULL;
  }
  return sender;
}

char *
imm_port_tap_explain_silence (const ImmPortTap *self)
{
  const ImmSimulator *simulator = self->run->simulator;
  gint64 resolution = self->run->program->resolution;
  const ImmInstance *sender = find_only_sender (self);
  ImmTime next = sender ? imm_simulator_get_next_time (simulator, sender) : IMM_TIME_NEVER;
  g_autofree char *port = imm_port_tap_get_name (self);
  g_autofree char *end = imm_time_format (imm_simulator_get_moment (simulator).time, resolution);
  g_autofree char *warmup = imm_time_format (self->run->warmup, resolution);
  g_autofree char *due = imm_time_format (next, resolution);
  g_autofree char *name = sender ? imm_instance_describe (sender) : NULL;

  if (self->has_left_out)
    return g_strdup_printf (_ ("“%s” sent only during the warm-up, which ends at %s."), port,
                            warmup);
  if (next == IMM_TIME_NEVER)
    return g_strdup_printf (_ ("Nothing was sent on “%s”."), port);
  return g_strdup_printf (
      _ ("Nothing was sent on “%s”: the run ends at %s, before “%s” has its next event at %s."),
      port, end, name, due);
}
