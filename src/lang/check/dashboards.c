#include "lang/check/dashboards.h"

#include <string.h>

#include "lang/check/calls.h"
#include "lang/check/dashboard-items.h"
#include "lang/check/diagnostics.h"
#include "lang/check/effects.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/models.h"
#include "lang/check/names.h"
#include "lang/check/space.h"
#include "lang/check/studies.h"
#include "lang/check/types.h"

#define DEFAULT_FACE_ITEMS 3
#define DEFAULT_FACE_LISTS 2

/* From here on, errors are held back. It gives the diagnostics to go back to. */
static ImmDiagnostics *
begin_line (ImmChecker *self)
{
  ImmDiagnostics *outer = self->diagnostics;

  self->diagnostics = imm_diagnostics_new ();
  return outer;
}

/* Passes the errors on as warnings, and gives the first, or NULL. */
static const char *
end_line (ImmChecker *self, ImmDiagnostics *outer)
{
  g_autoptr (ImmDiagnostics) found = NULL;
  const ImmDiagnostic *error;

  settle_effects (self);
  found = self->diagnostics;
  self->diagnostics = outer;
  for (guint i = 0; i < found->items->len; i++) {
    const ImmDiagnostic *each = found->items->pdata[i];

    imm_diagnostics_add (outer, IMM_SEVERITY_WARNING, each->span, each->message);
  }
  error = imm_diagnostics_first_error (found);
  return error ? imm_arena_printf (self->arena, "%s", error->message) : NULL;
}

static ImmItem
check_item_line (const ItemScope *scope, const ImmNode *node)
{
  ImmDiagnostics *outer = begin_line (scope->checker);
  ImmItem item = check_item (scope, node);

  item.error = end_line (scope->checker, outer);
  if (item.error)
    item.n_subjects = 0;
  return item;
}

/* How many of the lines are within the limit. */
static guint
count_lines (ImmChecker *self, const ImmNode *lines, guint limit)
{
  if (lines->n_children > limit)
    check_warning (self, lines->children[limit]->name_span,
                   _ ("Only the first %u lines are shown."), limit);
  return MIN (lines->n_children, limit);
}

static const ImmFace *
make_default_face (ImmChecker *self, const ImmModel *model)
{
  ImmFace *face = CHECKER_NEW (self, ImmFace, 1);
  ImmItem *items = CHECKER_NEW (self, ImmItem, DEFAULT_FACE_ITEMS);

  face->items = items;
  for (guint pass = 0; pass < 2; pass++) {
    guint limit = pass == 0 ? DEFAULT_FACE_LISTS : DEFAULT_FACE_ITEMS;

    for (guint i = 0; i < model->n_public_variables && face->n_items < limit; i++) {
      const ImmVariable *variable = &model->variables[i];

      if ((variable->type->element != NULL) == (pass == 0))
        items[face->n_items++] = make_variable_item (self, (ImmReading){ .kind = IMM_READ_VARIABLE,
                                                                         "",
                                                                         variable->name,
                                                                         -1,
                                                                         NULL,
                                                                         variable->type,
                                                                         variable->node->name_span,
                                                                         IMM_ABSENT_FAILS });
    }
  }
  return face;
}

static const ImmFace *
check_face (ImmChecker *self, Layer *layer, const ImmNode *node)
{
  static const ImmParameter settings[] = { { .name = "icon" } };
  ItemScope scope = { self, { layer->file, NULL }, probe_root_of (self, &layer->model->public) };
  guint count = count_lines (self, node->children[1], IMM_MAX_FACE_ITEMS);
  ImmItem *items = CHECKER_NEW (self, ImmItem, count);
  ImmFace *face = CHECKER_NEW (self, ImmFace, 1);
  ImmDiagnostics *outer = begin_line (self);
  const ImmNode **given = match_arguments (self, node, node->children[0], settings, 1);

  scope.root.layer = layer;
  *face = (ImmFace){ given ? check_icon (self, given[0]) : NULL, items, count, node };
  end_line (self, outer);
  for (guint i = 0; i < count; i++)
    items[i] = check_item_line (&scope, node->children[1]->children[i]);
  return face;
}

/* That of the nearest declaration along `extends` that has one. */
static const ImmFace *
find_face (ImmChecker *self, Model *model)
{
  const ImmFace *face = NULL;

  for (Layer *layer = model->layer; layer && !face; layer = layer->base) {
    for (guint i = 0; i < members_of (layer)->n_children; i++) {
      const ImmNode *node = members_of (layer)->children[i];

      if (node->kind == IMM_NODE_FACE && face)
        check_warning (self, node->span, _ ("A model has one face. This one is not shown."));
      else if (node->kind == IMM_NODE_FACE)
        face = check_face (self, layer, node);
    }
  }
  return face || model->public.kind != IMM_MODEL_ATOMIC ? face
                                                        : make_default_face (self, &model->public);
}

/* 0, with an error, unless it is a positive number that is known without running anything. */
static double
check_fixed_amount (const ItemScope *items, const ImmNode *node)
{
  const ImmExpr *value;
  Scope scope;

  scope_open_value (&scope, items->checker, items->context, PURPOSE_CONSTANT, node->span);
  value = check_as (&scope, node, &imm_type_real);
  scope_close_value (&scope, value);
  if (value->kind == IMM_EXPR_CONSTANT && value->type == &imm_type_real && value->constant.real > 0)
    return value->constant.real;
  check_error (items->checker, node->span, _ ("Give a fixed number above 0."));
  return 0;
}

static void
check_speed (const ItemScope *scope, const ImmNode *node, ImmDashboard *dashboard)
{
  static const ImmParameter units[] = { { .name = "cycles" }, { .name = "time" } };
  const ImmNode *arguments = node->children[0];
  const ImmNode **given = match_arguments (scope->checker, node, arguments, units, 2);

  dashboard->speed_node = node;
  if (given && (arguments->n_children != 1 || !arguments->children[0]->name)) {
    check_error (scope->checker, node->span,
                 _ ("Say how much happens in a second: “speed(cycles: 2)” or “speed(time: 10)”."));
  } else if (given) {
    dashboard->speed_is_time = given[1] != NULL;
    dashboard->speed = check_fixed_amount (scope, arguments->children[0]->children[0]);
  }
}

static void
check_step (const ItemScope *scope, const ImmNode *node, ImmDashboard *dashboard)
{
  static const char *const sizes[] = { "cycle", "instant", "part", NULL };
  const ImmNode *arguments = node->children[0];

  dashboard->step_node = node;
  if (arguments->n_children == 1 && arguments->children[0]->children[0]->kind == IMM_NODE_NAME)
    dashboard->step =
        sizes[check_keyword (scope->checker, arguments->children[0]->children[0], sizes)];
  else
    check_missing_argument (scope->checker, node, "cycle");
}

/* The one thing that the line names; NULL after an error. */
static const ImmNode **
match_line (const ItemScope *scope, const ImmNode *node, guint n_parameters)
{
  static const ImmParameter parameters[] = { { .name = "x" }, { .name = "height" } };
  const ImmNode **given =
      match_arguments (scope->checker, node, node->children[0], parameters, n_parameters);

  if (given && !given[0])
    check_missing_argument (scope->checker, node, "x");
  return given && given[0] ? given : NULL;
}

static gboolean
check_track (const ItemScope *scope, const ImmNode *node, ImmChosenTrack *track)
{
  const ImmNode **given = match_line (scope, node, 2);
  ImmSubject port = { 0 };
  const ImmReading *reading = NULL;

  if (!given)
    return FALSE;
  if (!check_port_subject (scope, given[0], FALSE, &port))
    reading = check_lone_reading (scope, given[0], NULL);
  if (port.member
          ? port.field >= 0
          : !reading || reading->kind == IMM_READ_PARAMETER || imm_reading_needs_past (reading) ||
                reading->cell || strchr (reading->path, '*')) {
    check_error (scope->checker, given[0]->span,
                 _ ("A track is a port or a variable of one component, or its phase, e or sigma."));
    return FALSE;
  }
  if (reading)
    port = (ImmSubject){ .path = reading->path, .member = reading->name };
  *track = (ImmChosenTrack){
    imm_arena_printf (scope->checker->arena, "%s%s%s", port.path, *port.path ? "." : "",
                      port.member),
    given[1] ? check_fixed_amount (scope, given[1]) : 0,
    node,
  };
  return TRUE;
}

static gboolean
check_pin (const ItemScope *scope, const ImmNode *node, ImmPinnedVariable *pin)
{
  const ImmNode **given = match_line (scope, node, 1);
  const ImmReading *reading = given ? check_lone_reading (scope, given[0], NULL) : NULL;
  ImmReading own;

  if (!reading || reading->cell ||
      (reading->kind != IMM_READ_VARIABLE && reading->kind != IMM_READ_PARAMETER)) {
    check_error (scope->checker, node->span, _ ("Name a component’s variable, as in “p.sent”."));
    return FALSE;
  }
  own = *reading;
  own.path = "";
  own.type = strchr (reading->path, '*') ? reading->type->element : reading->type;
  *pin =
      (ImmPinnedVariable){ reading->path, reading->name, make_variable_item (scope->checker, own) };
  pin->item.node = node;
  return TRUE;
}

static const ImmDashboard *
check_dashboard (const ItemScope *scope, const ImmNode *node)
{
  ImmChecker *self = scope->checker;
  guint count = count_lines (self, node->children[0], IMM_MAX_DASHBOARD_ITEMS);
  ImmDashboard *dashboard = CHECKER_NEW (self, ImmDashboard, 1);
  ImmItem *items = CHECKER_NEW (self, ImmItem, count);
  ImmPinnedVariable *pins = CHECKER_NEW (self, ImmPinnedVariable, count);
  ImmChosenTrack *tracks = CHECKER_NEW (self, ImmChosenTrack, count);

  *dashboard = (ImmDashboard){ .node = node, .items = items, .pins = pins, .tracks = tracks };
  for (guint i = 0; i < count; i++) {
    const ImmNode *line = node->children[0]->children[i];
    ImmDiagnostics *outer = begin_line (self);

    if (is_named (line, "speed"))
      check_speed (scope, line, dashboard);
    else if (is_named (line, "step"))
      check_step (scope, line, dashboard);
    else if (is_named (line, "track"))
      dashboard->n_tracks += check_track (scope, line, &tracks[dashboard->n_tracks]);
    else if (is_named (line, "pin"))
      dashboard->n_pins += check_pin (scope, line, &pins[dashboard->n_pins]);
    else
      items[dashboard->n_items++] = check_item_line (scope, line);
    end_line (self, outer);
  }
  return dashboard;
}

static void
give_dashboard (ImmChecker *self, File *file, const ImmNode *node)
{
  ImmDiagnostics *outer = begin_line (self);
  Symbol *symbol = find_in_files (self, file, node);
  Model *model = NULL;

  if (symbol && symbol->kind == IMM_SYMBOL_MODEL) {
    record_use (self, node, symbol);
    model = instantiate (self, symbol, NULL, symbol->context);
  }
  if (!model)
    check_error (self, node->name_span, _ ("There is no model “%s”."), node->name);
  else if (model->public.dashboard)
    check_duplicate (self, node, model->public.dashboard->node);
  if (!end_line (self, outer) && model)
    model->public.dashboard = check_dashboard (
        &(ItemScope){ self, { file, NULL }, probe_root_of (self, &model->public) }, node);
}

void
check_faces_and_dashboards (ImmChecker *self)
{
  File *file = self->files->pdata[0];

  for (guint i = 0; i < self->program->models->len; i++) {
    Model *model = self->program->models->pdata[i];

    model->public.face = find_face (self, model);
  }
  for (guint i = 0; i < file->syntax->root->n_children; i++)
    if (file->syntax->root->children[i]->kind == IMM_NODE_DASHBOARD)
      give_dashboard (self, file, file->syntax->root->children[i]);
}
