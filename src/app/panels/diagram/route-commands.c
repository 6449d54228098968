/* The commands that change a wire which is there: its route, and its ends. */
#include "app/panels/diagram/commands.h"
#include "app/panels/diagram/popovers.h"
#include "draw/diagram/hand-routes.h"
#include "draw/diagram/pins.h"
#include "edit/coupled/arranging.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_OFFERS 300

/* `done` holds the subjects that the patch has already, as two wires can have the same ends.
 * `points` may be NULL. */
static void
put_route (ImmEditing *editing, ImmPatch *patch, GHashTable *done, const ImmWire *wire,
           const GArray *points, ImmPoint by)
{
  char *subject = imm_wire_spell_for_route (wire);
  guint n_points = points != NULL ? points->len : 0;
  g_autofree ImmPlace *places = g_new (ImmPlace, n_points);

  for (guint i = 0; i < n_points; i++) {
    ImmPoint point = g_array_index (points, ImmPoint, i);

    places[i] = (ImmPlace){ .x = point.x + by.x, point.y + by.y };
  }
  if (g_hash_table_add (done, subject))
    imm_edit_put_route (&editing->edit, patch, subject, places, n_points);
}

static GHashTable *
new_subjects (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

static gboolean
has_expanded_box (const ImmDiagram *diagram)
{
  for (guint i = 0; i < diagram->boxes->len; i++)
    if (((const ImmBox *) diagram->boxes->pdata[i])->is_expanded)
      return TRUE;
  return FALSE;
}

void
imm_diagram_move_segment (ImmDiagramCanvas *canvas, const ImmWire *wire, guint segment, ImmPoint by)
{
  ImmWorkbench *workbench = imm_diagram_canvas_get_workbench (canvas);
  g_autoptr (GArray) points = imm_route_move_segment (wire, segment, by);
  g_autoptr (GArray) corners =
      imm_route_trace (wire, points, imm_diagram_canvas_get_diagram (canvas)->boxes);
  g_autoptr (GHashTable) done = new_subjects ();
  g_auto (ImmEditing) editing = { 0 };
  ImmPatch *patch;

  if (has_expanded_box (imm_diagram_canvas_get_diagram (canvas))) {
    imm_shell_toast (workbench->shell, _ ("Collapse the expanded boxes to move a wire."));
    return;
  }
  if ((points->len > 0 && corners == NULL) || points->len > IMM_ROUTE_MAX_POINTS) {
    imm_shell_toast (workbench->shell, _ ("There is no room for the wire there."));
    return;
  }
  if (!imm_editing_begin (&editing, workbench, wire->network))
    return;
  patch = imm_edit_begin (&editing.edit, &editing.error);
  if (patch != NULL)
    put_route (&editing, patch, done, wire, points, (ImmPoint){ 0, 0 });
  imm_diagram_canvas_hold_view (canvas);
  imm_editing_commit (&editing, imm_diagram_keep_places (canvas, &editing, patch, points->len > 0));
}

void
imm_diagram_nudge_wire (ImmDiagramCanvas *canvas, const ImmWire *wire, ImmPoint by)
{
  double middle = (wire->points->len - 2) / 2.0, least = INFINITY;
  guint best = 0;

  for (guint i = 0; i + 1 < wire->points->len; i++)
    if ((imm_wire_get_segment (wire, i).width > 0) == (by.y != 0) && fabs (i - middle) < least) {
      least = fabs (i - middle);
      best = i;
    }
  if (isfinite (least))
    imm_diagram_move_segment (canvas, wire, best, by);
}

void
imm_diagram_carry_routes (ImmDiagramCanvas *canvas, ImmEditing *editing, ImmPatch *patch,
                          GPtrArray *boxes, ImmPoint by)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  g_autoptr (GHashTable) done = new_subjects ();

  for (guint i = 0; i < diagram->wires->len; i++) {
    const ImmWire *wire = diagram->wires->pdata[i];

    if (wire->is_routed && wire->network == diagram->shown &&
        g_ptr_array_find (boxes, wire->source->box, NULL) &&
        g_ptr_array_find (boxes, wire->target->box, NULL)) {
      g_autoptr (GArray) points = imm_route_move_segment (wire, 0, (ImmPoint){ 0, 0 });

      put_route (editing, patch, done, wire, points, by);
    }
  }
}

void
imm_diagram_route_automatically (ImmDiagramCanvas *canvas)
{
  g_autoptr (GPtrArray) wires = imm_diagram_canvas_list_selected_wires (canvas);
  const ImmInstance *network = ((const ImmWire *) wires->pdata[0])->network;
  g_autoptr (GHashTable) done = new_subjects ();
  g_auto (ImmEditing) editing = { 0 };
  ImmPatch *patch;

  if (!imm_editing_begin (&editing, imm_diagram_canvas_get_workbench (canvas), network))
    return;
  patch = imm_edit_begin (&editing.edit, &editing.error);
  for (guint i = 0; patch != NULL && i < wires->len; i++)
    if (((const ImmWire *) wires->pdata[i])->network == network)
      put_route (&editing, patch, done, wires->pdata[i], NULL, (ImmPoint){ 0, 0 });
  imm_editing_commit (&editing, patch);
}

/* Ends */

static void
reconnect (ImmDiagramCanvas *canvas, const ImmWire *wire, gboolean changes_source, const char *end)
{
  g_auto (ImmEditing) editing = { 0 };
  ImmPatch *patch;

  if (!imm_editing_begin (&editing, imm_diagram_canvas_get_workbench (canvas), wire->network))
    return;
  patch = imm_edit_reconnect (&editing.edit,
                              imm_instance_get_coupling (wire->network, wire->coupling).node,
                              changes_source, end, &editing.error);
  imm_diagram_canvas_hold_view (canvas);
  if (imm_editing_commit (&editing, imm_diagram_keep_places (canvas, &editing, patch, FALSE)))
    imm_diagram_canvas_select (canvas, NULL, FALSE);
}

void
imm_diagram_reconnect (ImmDiagramCanvas *canvas, const ImmWire *wire, const ImmPin *pin)
{
  g_autofree char *end = imm_pin_spell_for_route (pin);

  if (pin != wire->source && pin != wire->target)
    reconnect (canvas, wire, pin->is_source, end);
}

/* An id is the new end, after a "<" for a source or a ">" for a target. */
static void
on_end_picked (GtkWidget *anchor, const char *key, const char *id)
{
  ImmDiagramCanvas *canvas = IMM_DIAGRAM_CANVAS (anchor);
  const ImmWire *wire = imm_diagram_find_wire (imm_diagram_canvas_get_diagram (canvas), key);

  if (wire != NULL)
    reconnect (canvas, wire, id[0] == '<', id + 1);
}

static gboolean
offer_end (ImmPicker *picker, const ImmWire *wire, const ImmPin *pin)
{
  const ImmPin *kept = pin->is_source ? wire->target : wire->source;
  g_autofree char *refusal = imm_explain_pins (kept, pin);

  if (refusal != NULL || pin == wire->source || pin == wire->target || pin->ports.count != 1)
    return FALSE;

  g_autofree char *end = imm_pin_spell (pin);
  g_autofree char *other = imm_pin_spell (kept);
  g_autofree char *id = g_strconcat (pin->is_source ? "<" : ">", end, NULL);
  g_autofree char *title =
      g_strdup_printf ("%s → %s", pin->is_source ? end : other, pin->is_source ? other : end);
  imm_picker_add (picker, NULL, id, NULL, title, NULL);
  return TRUE;
}

void
imm_diagram_offer_reconnections (ImmDiagramCanvas *canvas)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  const ImmWire *wire = imm_diagram_canvas_get_lone_wire (canvas);
  GdkRectangle at = imm_diagram_point_at (canvas, wire->bounds);
  ImmPicker *picker = imm_pop_up_picker (
      GTK_WIDGET (canvas), &at, _ ("Choose what to couple instead"), on_end_picked, wire->key);
  guint n_offers = 0;

  for (gboolean is_source = FALSE; is_source <= TRUE; is_source++)
    for (guint i = 0; i < diagram->boxes->len && n_offers < MAX_OFFERS; i++) {
      const ImmBox *box = diagram->boxes->pdata[i];

      for (guint p = 0; p < box->n_pins; p++)
        n_offers += box->pins[p].is_source == is_source && offer_end (picker, wire, &box->pins[p]);
    }
}
