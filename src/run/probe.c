#include "run/probe.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/value-object.h"
#include "run/record.h"
#include "run/run-private.h"

/* One reading, bound to the instances that it reads. */
typedef struct {
  const ImmReading *reading;
  GPtrArray *instances;
  gboolean is_list;     /* one value per instance or cell, instead of a single value */
  ImmRunRecord *record; /* in place of the instances, if it reads the past */
  ImmValue fed;         /* in place of both: the list that imm_watch_feed () fills */
} Binding;

struct ImmWatch {
  ImmRun *run;
  const ImmProbe *probe;
  Binding *bindings;
  ImmValue *arguments;
  ImmContext context;
};

static const ImmType *
get_item_type (const Binding *binding)
{
  return binding->is_list ? binding->reading->type->element : binding->reading->type;
}

/* Unlike imm_model_find_parameter (), this also finds a base's parameters and the constants. */
static int
find_parameter (const ImmModel *model, const char *name)
{
  for (guint i = 0; i < model->n_parameters; i++)
    if (g_str_equal (model->parameters[i].name, name))
      return (int) i;
  return -1;
}

static gboolean
has_cell (const ImmCellReader *space, const gint64 *cell)
{
  const gint64 *size = imm_cell_space_get_size (space->space);

  for (guint axis = 0; axis < 3; axis++)
    if (cell[axis] < 0 || cell[axis] >= size[axis])
      return FALSE;
  return TRUE;
}

/* The alternatives of a component need not all have what the probe names. */
static gboolean
can_read (const ImmWatch *self, const Binding *binding, const ImmInstance *instance)
{
  const ImmReading *reading = binding->reading;
  const ImmModel *model = instance->model;
  const ImmCellReader *space = imm_run_get_space (self->run, instance);
  int index;

  switch (reading->kind) {
  case IMM_READ_VARIABLE:
    index = imm_model_find_variable (model, reading->name);
    return index >= 0 && model->variables[index].type == get_item_type (binding) &&
           (space ? (reading->cell ? has_cell (space, reading->cell) : binding->is_list)
                  : !reading->cell);
  case IMM_READ_PARAMETER:
    index = find_parameter (model, reading->name);
    return index >= 0 && model->parameters[index].type == get_item_type (binding);
  case IMM_READ_PHASE:
    return model->kind == IMM_MODEL_ATOMIC;
  default:
    return TRUE;
  }
}

static gboolean
bind_state (ImmWatch *self, Binding *binding, const ImmInstance *scope, ImmDiagnostics *diagnostics)
{
  const ImmReading *reading = binding->reading;
  gboolean has_wildcard = strchr (reading->path, '*') != NULL;

  binding->instances = imm_instance_find_all (scope, reading->path);
  if (!has_wildcard && binding->instances->len == 0) {
    imm_diagnostics_error (diagnostics, reading->span, _ ("This model has no component “%s”."),
                           reading->path);
    return FALSE;
  }
  binding->is_list = has_wildcard || (reading->kind == IMM_READ_VARIABLE && !reading->cell &&
                                      reading->type->kind == IMM_TYPE_LIST &&
                                      imm_run_get_space (self->run, binding->instances->pdata[0]));
  for (guint i = 0; i < binding->instances->len; i++) {
    g_autofree char *name = NULL, *text = NULL;

    if (can_read (self, binding, binding->instances->pdata[i]))
      continue;
    name = imm_instance_describe (binding->instances->pdata[i]);
    text = imm_span_copy_text (reading->span);
    imm_diagnostics_error (diagnostics, reading->span, _ ("In this model “%s” has no “%s”."), name,
                           text);
    return FALSE;
  }
  return TRUE;
}

static gboolean
bind_reading (ImmWatch *self, Binding *binding, const ImmInstance *scope, gboolean is_fed,
              ImmDiagnostics *diagnostics)
{
  if (!imm_reading_needs_past (binding->reading))
    return bind_state (self, binding, scope, diagnostics);
  if (!is_fed)
    binding->record = imm_run_record_new (self->run, binding->reading, scope, diagnostics);
  return is_fed || binding->record;
}

static ImmWatch *
make_watch (ImmRun *run, const ImmProbe *probe, const ImmInstance *scope, gboolean is_fed,
            ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmWatch) self = g_new0 (ImmWatch, 1);

  self->run = run;
  self->probe = probe;
  self->bindings = g_new0 (Binding, probe->n_readings);
  self->arguments = g_new0 (ImmValue, probe->n_readings);
  self->context = (ImmContext){ .resolution = run->program->resolution,
                                .limits = &run->limits,
                                .cancelled = run->cancelled,
                                .warmup = run->warmup };
  for (guint i = 0; i < probe->n_readings; i++) {
    self->bindings[i].reading = &probe->readings[i];
    if (!bind_reading (self, &self->bindings[i], scope ? scope : imm_tree_get_root (run->tree),
                       is_fed, diagnostics))
      return NULL;
  }
  return g_steal_pointer (&self);
}

ImmWatch *
imm_watch_new (ImmRun *run, const ImmProbe *probe, const ImmInstance *scope,
               ImmDiagnostics *diagnostics)
{
  return make_watch (run, probe, scope, FALSE, diagnostics);
}

ImmWatch *
imm_watch_new_for_values (ImmRun *run, const ImmProbe *probe, const ImmInstance *scope,
                          ImmDiagnostics *diagnostics)
{
  return make_watch (run, probe, scope, TRUE, diagnostics);
}

void
imm_watch_feed (ImmWatch *self, ImmValue sent, ImmTime time)
{
  for (guint i = 0; i < self->probe->n_readings; i++) {
    const ImmReading *reading = self->bindings[i].reading;
    ImmList **list = &self->bindings[i].fed.list;

    if (!imm_reading_lists_sent (reading))
      continue;
    if (imm_list_length (*list) > 0)
      imm_value_unref (reading->type->element, imm_list_remove (list, 0));
    imm_list_push (list, reading->type->element,
                   imm_reading_make_item (reading, sent, time, self->context.resolution));
  }
}

void
imm_watch_free (ImmWatch *self)
{
  for (guint i = 0; i < self->probe->n_readings; i++) {
    g_clear_pointer (&self->bindings[i].instances, g_ptr_array_unref);
    g_clear_pointer (&self->bindings[i].record, imm_run_record_free);
    imm_object_unref (self->bindings[i].fed.object);
  }
  imm_context_clear (&self->context);
  g_free (self->arguments);
  g_free (self->bindings);
  g_free (self);
}

static ImmValue
read_duration (const ImmWatch *self, const ImmInstance *instance, ImmTime end)
{
  ImmTime last = imm_simulator_get_last_time (self->run->simulator, instance);

  return (ImmValue){ .real = imm_time_to_real (end == IMM_TIME_NEVER ? end : end - last,
                                               self->context.resolution) };
}

static ImmValue
read_variable (const ImmWatch *self, const ImmReading *reading, const ImmInstance *instance)
{
  int index = imm_model_find_variable (instance->model, reading->name);

  if (reading->cell)
    return imm_cell_reader_get (imm_run_get_space (self->run, instance), index, reading->cell);
  return imm_state_variables (imm_simulator_get_state (self->run->simulator, instance))[index];
}

static gboolean
is_absent (const ImmWatch *self, const ImmInstance *instance)
{
  return !imm_simulator_is_present (self->run->simulator, instance);
}

static ImmValue
make_blank (const ImmType *type)
{
  if (type->kind == IMM_TYPE_REAL)
    return (ImmValue){ .real = (double) NAN };
  return type->kind == IMM_TYPE_TEXT ? (ImmValue){ .text = imm_text_new ("") } : (ImmValue){ 0 };
}

static double
read_cost (const ImmRun *run, ImmCost cost)
{
  ImmStatistics counts = imm_simulator_get_statistics (run->simulator);

  if (cost == IMM_COST_SECONDS)
    return (double) imm_run_measure_time_spent (run) / G_USEC_PER_SEC;
  return (double) (cost == IMM_COST_MESSAGES
                       ? counts.messages
                       : counts.internal + counts.external + counts.confluent);
}

static ImmValue
read_one (const ImmWatch *self, const Binding *binding, const ImmInstance *instance)
{
  const ImmSimulator *simulator = self->run->simulator;
  const ImmReading *reading = binding->reading;
  const ImmModel *model = instance->model;

  if (reading->kind != IMM_READ_PARAMETER && is_absent (self, instance))
    return make_blank (get_item_type (binding));
  switch (reading->kind) {
  case IMM_READ_COST:
    return (ImmValue){ .real = read_cost (self->run, (ImmCost) reading->field) };
  case IMM_READ_PRESENT:
    return (ImmValue){ .integer = TRUE };
  case IMM_READ_VARIABLE:
    return imm_value_ref (get_item_type (binding), read_variable (self, reading, instance));
  case IMM_READ_PARAMETER:
    return imm_value_ref (
        get_item_type (binding),
        imm_run_get_parameters (self->run, instance)[find_parameter (model, reading->name)]);
  case IMM_READ_PHASE:
    return (ImmValue){
      .text = imm_text_new (
          model->atomic.phases->members[imm_simulator_get_state (simulator, instance)->phase])
    };
  case IMM_READ_SIGMA:
    return read_duration (self, instance, imm_simulator_get_next_time (simulator, instance));
  default:
    return read_duration (self, instance, self->context.now);
  }
}

static void
append_cells (ImmList **list, const Binding *binding, const ImmCellReader *space)
{
  const gint64 *size = imm_cell_space_get_size (space->space);
  int variable =
      imm_model_find_variable (imm_cell_space_get_model (space->space), binding->reading->name);
  g_autofree ImmValue *row = g_new (ImmValue, size[0]);

  for (gint64 line = 0; line < size[1] * size[2]; line++) {
    gint64 y = line % size[1], z = line / size[1];

    imm_cell_reader_read (space, variable, &(ImmCellBox){ { 0, y, z }, { size[0], y + 1, z + 1 } },
                          row);
    for (gint64 x = 0; x < size[0]; x++)
      imm_list_push (list, get_item_type (binding),
                     imm_value_ref (get_item_type (binding), row[x]));
  }
}

static ImmValue
read_binding (const ImmWatch *self, const Binding *binding)
{
  const ImmReading *reading = binding->reading;
  ImmValue list = { 0 };

  if (!binding->instances)
    return imm_value_ref (reading->type, binding->fed);
  if (!binding->is_list)
    return read_one (self, binding, binding->instances->pdata[0]);
  for (guint i = 0; i < binding->instances->len; i++) {
    const ImmInstance *instance = binding->instances->pdata[i];

    if (reading->absence == IMM_ABSENT_IS_LEFT_OUT && is_absent (self, instance))
      continue;
    if (reading->kind == IMM_READ_VARIABLE && !reading->cell &&
        instance->model->kind == IMM_MODEL_SPACE)
      append_cells (&list.list, binding, imm_run_get_space (self->run, instance));
    else
      imm_list_push (&list.list, get_item_type (binding), read_one (self, binding, instance));
  }
  return list;
}

static gboolean
check_presence (ImmWatch *self, const Binding *binding)
{
  const ImmReading *reading = binding->reading;

  if (!binding->instances || reading->kind == IMM_READ_PARAMETER ||
      reading->absence == IMM_ABSENT_IS_BLANK ||
      (reading->absence == IMM_ABSENT_IS_LEFT_OUT && binding->is_list))
    return TRUE;
  for (guint i = 0; i < binding->instances->len; i++)
    if (is_absent (self, binding->instances->pdata[i])) {
      g_autofree char *name = imm_instance_describe (binding->instances->pdata[i]);

      imm_context_fail (&self->context, reading->span,
                        _ ("“%s” is absent, so it has no state to read."), name);
      self->context.fault.lacks_value = TRUE;
      return FALSE;
    }
  return TRUE;
}

/* Where the expression may skip a reading of an absent component, it has the failure in its own
 * code, at the place of the reading that tells the presence. */
static gboolean
has_failed_for_absence (const ImmWatch *self)
{
  ImmSpan span = self->context.fault.span;

  for (guint i = 0; i < self->probe->n_readings; i++) {
    const ImmReading *reading = &self->probe->readings[i];

    if (reading->kind == IMM_READ_PRESENT && reading->span.source == span.source &&
        reading->span.start == span.start && reading->span.end == span.end)
      return TRUE;
  }
  return FALSE;
}

static gboolean
take_reading (ImmWatch *self, const Binding *binding, ImmValue *value)
{
  if (binding->record)
    return binding->record->read (binding->record, &self->context, value);
  if (!check_presence (self, binding))
    return FALSE;
  *value = read_binding (self, binding);
  return TRUE;
}

/* After a failure, the context has the fault. */
static gboolean
evaluate (ImmWatch *self, ImmValue *result)
{
  const ImmProbe *probe = self->probe;
  guint n_read = 0;
  gboolean ok;

  if (!probe->function)
    return take_reading (self, self->bindings, result);
  while (n_read < probe->n_readings &&
         take_reading (self, &self->bindings[n_read], &self->arguments[n_read]))
    n_read++;
  ok = n_read == probe->n_readings && imm_vm_call (imm_run_get_vm (self->run), probe->function,
                                                   NULL, &self->context, self->arguments, result);
  for (guint i = 0; i < n_read; i++)
    imm_value_unref (probe->readings[i].type, self->arguments[i]);
  return ok;
}

gboolean
imm_watch_read (ImmWatch *self, ImmTime time, ImmValue *result, ImmFault *fault)
{
  self->context.now = time;
  if (evaluate (self, result))
    return TRUE;
  *fault = self->context.fault;
  fault->lacks_value = fault->message && (fault->lacks_value || has_failed_for_absence (self));
  self->context.fault = (ImmFault){ 0 };
  return FALSE;
}

static ImmTime
get_now (const ImmWatch *self)
{
  return imm_simulator_get_moment (self->run->simulator).time;
}

static gboolean
report (ImmFault fault, ImmDiagnostics *diagnostics)
{
  if (fault.message)
    imm_diagnostics_add (diagnostics, IMM_SEVERITY_ERROR, fault.span, fault.message);
  g_free (fault.message);
  return FALSE;
}

gboolean
imm_watch_evaluate (ImmWatch *self, ImmValue *result, ImmDiagnostics *diagnostics)
{
  ImmFault fault;

  return imm_watch_read (self, get_now (self), result, &fault) || report (fault, diagnostics);
}

gboolean
imm_watch_measure (ImmWatch *self, ImmValue *result, gboolean *has_value,
                   ImmDiagnostics *diagnostics)
{
  ImmFault fault;

  *has_value = imm_watch_read (self, get_now (self), result, &fault);
  if (*has_value)
    return TRUE;
  if (!fault.lacks_value)
    return report (fault, diagnostics);
  g_free (fault.message);
  return TRUE;
}

gboolean
imm_watch_evaluate_at (ImmWatch *self, ImmTime time, ImmValue *result, char **message)
{
  ImmFault fault = { 0 };
  gboolean ok = imm_watch_read (self, time, result, &fault);

  *message = fault.message;
  return ok;
}

char *
imm_watch_explain_nan (ImmWatch *self)
{
  g_autofree char *text = NULL, *message = NULL;
  ImmValue value;

  if (imm_watch_evaluate_at (self, get_now (self), &value, &message))
    imm_value_unref (self->probe->function->result, value);
  for (guint i = 0; i < self->probe->n_readings; i++) {
    ImmRunRecord *record = self->bindings[i].record;
    char *reason = record ? record->explain (record) : NULL;

    if (reason)
      return reason;
  }
  if (message)
    return g_steal_pointer (&message);
  text = g_strstrip (imm_span_copy_text (self->probe->function->span));
  return g_strdup_printf (_ ("“%s” is undefined, as 0 / 0 or the mean of an empty list is."), text);
}

ImmTime
imm_watch_get_last_change (const ImmWatch *self)
{
  ImmTime latest = 0;

  for (guint i = 0; i < self->probe->n_readings; i++) {
    const GPtrArray *instances = self->bindings[i].instances;
    const ImmRunRecord *record = self->bindings[i].record;

    if (self->probe->readings[i].kind == IMM_READ_PARAMETER)
      continue;
    if (record && record->get_last_change)
      latest = MAX (latest, record->get_last_change (record));
    for (guint j = 0; instances && j < instances->len; j++)
      latest =
          MAX (latest, imm_simulator_get_last_time (self->run->simulator, instances->pdata[j]));
  }
  return latest;
}
