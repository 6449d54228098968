#include "debugger/breakpoints.h"

#include <glib/gi18n.h>

#include "history/port-traffic.h"
#include "run/probe.h"

typedef struct {
  guint id;
  ImmBreakKind kind;
  char *path;
  char *text;
  guint line;

  /* What it means in the present run. */
  gboolean is_bound;
  ImmTime time;
  const ImmInstance *instance;
  int phase;
  GArray *sources;
  ImmSpan span;
  ImmWatch *watch;
  gboolean held; /* after the cycle before; for a port, a value has passed since */
} Breakpoint;

struct ImmBreakpoints {
  ImmObserver observer;
  gboolean is_observing;
  ImmRun *run;
  GPtrArray *items;
};

static void
unbind (Breakpoint *self)
{
  g_clear_pointer (&self->sources, g_array_unref);
  g_clear_pointer (&self->watch, imm_watch_free);
  self->instance = NULL;
  self->is_bound = FALSE;
}

static void
free_breakpoint (gpointer data)
{
  Breakpoint *self = data;

  unbind (self);
  g_free (self->path);
  g_free (self->text);
  g_free (self);
}

/* The bare name of an array stops at a value on any member. */
static gboolean
bind_to_ports (Breakpoint *self, gboolean is_input)
{
  ImmPortRange ports;

  if (imm_instance_find_ports (self->instance, self->text, is_input, &ports))
    self->sources = imm_traffic_find_range_sources (self->instance, ports, is_input);
  return self->sources != NULL;
}

static gboolean
bind_to_component (Breakpoint *self, const ImmTree *tree)
{
  const ImmModel *model;

  self->instance = imm_instance_find (imm_tree_get_root (tree), self->path);
  if (self->instance == NULL)
    return FALSE;
  model = self->instance->model;
  if (self->kind == IMM_BREAK_PHASE) {
    self->phase = imm_trace_is_atomic (self->instance)
                      ? imm_type_find_member (model->atomic.phases, self->text)
                      : -1;
    return self->phase >= 0;
  }
  return bind_to_ports (self, TRUE) || bind_to_ports (self, FALSE);
}

static gboolean
bind_condition (Breakpoint *self, ImmRun *run, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmSource) source = imm_source_new ("condition", self->text);
  const ImmProbe *probe = imm_program_check_probe (
      (ImmProgram *) imm_run_get_program (run), source,
      imm_tree_get_root (imm_run_get_tree (run))->model, &imm_type_bool, diagnostics);

  if (probe != NULL)
    self->watch = imm_watch_new (run, probe, NULL, diagnostics);
  return self->watch != NULL;
}

/* The first that starts on the line, or that is in a block which does. */
static const ImmNode *
find_statement (const ImmNode *node, ImmSpan line)
{
  if (node == NULL || node->kind == IMM_NODE_COUPLED || node->kind == IMM_NODE_SPACE ||
      node->span.end < line.start || node->span.start > line.end)
    return NULL;
  if (node->span.start >= line.start) {
    /* The kinds of statement come just before those of expression. */
    if (node->kind >= IMM_NODE_LET && node->kind < IMM_NODE_NUMBER)
      return node;
    if (node->kind == IMM_NODE_BLOCK || node->kind == IMM_NODE_FUNCTION)
      line.end = node->span.end;
  }
  for (guint i = 0; i < node->n_children; i++) {
    const ImmNode *statement = find_statement (node->children[i], line);

    if (statement != NULL)
      return statement;
  }
  return NULL;
}

const ImmSyntax *
imm_breakpoint_find_file (const ImmProgram *program, const char *path)
{
  for (guint i = 0; i < program->files->len; i++) {
    const ImmSyntax *file = program->files->pdata[i];

    if (path == NULL || *path == '\0' || g_str_equal (file->source->path, path))
      return file;
  }
  return NULL;
}

char *
imm_breakpoint_name_file (const char *path)
{
  return g_str_equal (path, IMM_LIBRARY_PATH) ? g_strdup ("std.devs")
                                              : g_filename_display_basename (path);
}

ImmSpan
imm_breakpoint_locate_line (const ImmProgram *program, const char *path, guint line)
{
  const ImmSyntax *syntax = imm_breakpoint_find_file (program, path);
  const ImmSource *source = syntax != NULL ? syntax->source : NULL;
  const ImmNode *statement = source != NULL && line >= 1 && line <= source->line_starts->len
                                 ? find_statement (syntax->root, imm_source_get_line (source, line))
                                 : NULL;

  if (statement == NULL)
    return (ImmSpan){ 0 };
  return imm_source_get_line (source, imm_source_locate (source, statement->span.start).line);
}

static void
bind_to_run (Breakpoint *self, ImmRun *run, ImmDiagnostics *diagnostics)
{
  const ImmProgram *program = imm_run_get_program (run);

  switch (self->kind) {
  case IMM_BREAK_TIME:
    self->is_bound = imm_time_parse (self->text, program->resolution, &self->time);
    if (!self->is_bound)
      imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("“%s” is not a time"), self->text);
    break;
  case IMM_BREAK_PHASE:
  case IMM_BREAK_PORT:
    self->is_bound = bind_to_component (self, imm_run_get_tree (run));
    if (!self->is_bound)
      imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                             _ ("there is no component “%s” with a phase or port “%s”"), self->path,
                             self->text);
    break;
  case IMM_BREAK_LINE:
    self->span = imm_breakpoint_locate_line (program, self->path, self->line);
    self->is_bound = self->span.source != NULL;
    break;
  case IMM_BREAK_CONDITION:
    self->is_bound = bind_condition (self, run, diagnostics);
    break;
  }
}

static void
note_value (ImmBreakpoints *self, ImmTraceKind kind, const ImmInstance *instance, guint port)
{
  for (guint i = 0; i < self->items->len; i++) {
    Breakpoint *breakpoint = g_ptr_array_index (self->items, i);

    for (guint t = 0; breakpoint->sources != NULL && t < breakpoint->sources->len; t++) {
      const ImmTrafficSource *source = &g_array_index (breakpoint->sources, ImmTrafficSource, t);

      if (source->kind == kind && source->instance == instance->id && source->port == port)
        breakpoint->held = TRUE;
    }
  }
}

static void
note_sending (ImmObserver *observer, const ImmPortValue *sent)
{
  note_value ((ImmBreakpoints *) observer, sent->is_input ? IMM_TRACE_INPUT : IMM_TRACE_OUTPUT,
              sent->instance, sent->port);
}

static void
note_passage (ImmObserver *observer, const ImmPassage *passage)
{
  if (!passage->is_stopped)
    note_value ((ImmBreakpoints *) observer, IMM_TRACE_PASSAGE, passage->coupling.network,
                (guint) passage->coupling.index);
}

static void
note_arrival (ImmObserver *observer, const ImmPortValue *sent, const ImmPortValue *received)
{
  note_value ((ImmBreakpoints *) observer,
              received->is_input ? IMM_TRACE_DELIVERY : IMM_TRACE_RESULT, received->instance,
              received->port);
}

ImmBreakpoints *
imm_breakpoints_new (void)
{
  ImmBreakpoints *self = g_new0 (ImmBreakpoints, 1);

  self->observer =
      (ImmObserver){ .send = note_sending, .pass = note_passage, .deliver = note_arrival };
  self->items = g_ptr_array_new_with_free_func (free_breakpoint);
  return self;
}

void
imm_breakpoints_free (ImmBreakpoints *self)
{
  g_ptr_array_unref (self->items);
  g_free (self);
}

void
imm_breakpoints_add (ImmBreakpoints *self, guint id, const ImmBreakpoint *breakpoint,
                     ImmDiagnostics *diagnostics)
{
  Breakpoint *item = g_new (Breakpoint, 1);

  *item = (Breakpoint){
    .id = id,
    .kind = breakpoint->kind,
    .path = g_strdup (breakpoint->path != NULL ? breakpoint->path : ""),
    .text = g_strdup (breakpoint->text != NULL ? breakpoint->text : ""),
    .line = breakpoint->line,
  };
  g_ptr_array_add (self->items, item);
  if (self->run != NULL)
    bind_to_run (item, self->run, diagnostics);
}

void
imm_breakpoints_remove (ImmBreakpoints *self, guint id)
{
  for (guint i = self->items->len; i-- > 0;)
    if (((Breakpoint *) g_ptr_array_index (self->items, i))->id == id)
      g_ptr_array_remove_index (self->items, i);
}

static void
observe (ImmBreakpoints *self, gboolean wanted)
{
  if (wanted && !self->is_observing)
    imm_simulator_add_observer (imm_run_get_simulator (self->run), &self->observer);
  else if (!wanted && self->is_observing)
    imm_simulator_remove_observer (imm_run_get_simulator (self->run), &self->observer);
  self->is_observing = wanted;
}

void
imm_breakpoints_set_run (ImmBreakpoints *self, ImmRun *run)
{
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();

  observe (self, FALSE);
  self->run = run;
  for (guint i = 0; i < self->items->len; i++) {
    unbind (g_ptr_array_index (self->items, i));
    if (run != NULL)
      bind_to_run (g_ptr_array_index (self->items, i), run, ignored);
  }
}

/* A condition that cannot be worked out, such as one on the head of an empty queue, is false. */
static gboolean
holds (const Breakpoint *self, ImmRun *run)
{
  g_autoptr (ImmDiagnostics) ignored = NULL;
  ImmValue result;

  if (!self->is_bound)
    return FALSE;
  if (self->kind == IMM_BREAK_PHASE)
    return imm_simulator_is_present (imm_run_get_simulator (run), self->instance) &&
           imm_simulator_get_state (imm_run_get_simulator (run), self->instance)->phase ==
               self->phase;
  if (self->kind != IMM_BREAK_CONDITION)
    return FALSE;
  ignored = imm_diagnostics_new ();
  return imm_watch_evaluate (self->watch, &result, ignored) && result.integer != 0;
}

void
imm_breakpoints_arm (ImmBreakpoints *self)
{
  gboolean is_mid_cycle = imm_simulator_is_mid_cycle (imm_run_get_simulator (self->run));
  gboolean has_ports = FALSE;

  for (guint i = 0; i < self->items->len; i++) {
    Breakpoint *breakpoint = g_ptr_array_index (self->items, i);

    if (breakpoint->sources == NULL || !is_mid_cycle)
      breakpoint->held = holds (breakpoint, self->run);
    has_ports |= breakpoint->sources != NULL;
  }
  observe (self, has_ports);
}

guint
imm_breakpoints_check (ImmBreakpoints *self, const ImmInstance **instance)
{
  guint hit = 0;

  for (guint i = 0; i < self->items->len; i++) {
    Breakpoint *breakpoint = g_ptr_array_index (self->items, i);
    gboolean held = breakpoint->held;

    breakpoint->held = holds (breakpoint, self->run);
    if (hit == 0 && (breakpoint->sources != NULL ? held : breakpoint->held && !held)) {
      hit = breakpoint->id;
      *instance = breakpoint->instance;
    }
  }
  return hit;
}

guint
imm_breakpoints_find_time (const ImmBreakpoints *self, ImmTime now, ImmTime *time)
{
  guint found = 0;

  *time = IMM_TIME_NEVER;
  for (guint i = 0; i < self->items->len; i++) {
    const Breakpoint *breakpoint = g_ptr_array_index (self->items, i);

    if (breakpoint->kind == IMM_BREAK_TIME && breakpoint->is_bound && breakpoint->time > now &&
        breakpoint->time < *time) {
      *time = breakpoint->time;
      found = breakpoint->id;
    }
  }
  return found;
}

gboolean
imm_breakpoints_have_lines (const ImmBreakpoints *self)
{
  for (guint i = 0; i < self->items->len; i++)
    if (((const Breakpoint *) g_ptr_array_index (self->items, i))->kind == IMM_BREAK_LINE)
      return TRUE;
  return FALSE;
}

guint
imm_breakpoints_find_line (const ImmBreakpoints *self, ImmSpan statement)
{
  for (guint i = 0; i < self->items->len; i++) {
    const Breakpoint *breakpoint = g_ptr_array_index (self->items, i);
    ImmSpan line = breakpoint->span;

    if (breakpoint->kind == IMM_BREAK_LINE && breakpoint->is_bound &&
        line.source == statement.source && line.start <= statement.start &&
        statement.start < line.end)
      return breakpoint->id;
  }
  return 0;
}
