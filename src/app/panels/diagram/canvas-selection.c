/* What is selected, and what has the keyboard. */
#include "app/panels/diagram/canvas-private.h"

gboolean
imm_diagram_canvas_is_selected (ImmDiagramCanvas *self, const char *key)
{
  return g_hash_table_contains (self->selected, key);
}

GPtrArray *
imm_diagram_canvas_list_selected_boxes (ImmDiagramCanvas *self)
{
  GPtrArray *boxes = g_ptr_array_new ();

  for (guint i = 0; self->diagram != NULL && i < self->diagram->boxes->len; i++)
    if (imm_diagram_canvas_is_selected (self, ((ImmBox *) self->diagram->boxes->pdata[i])->key))
      g_ptr_array_add (boxes, self->diagram->boxes->pdata[i]);
  return boxes;
}

GPtrArray *
imm_diagram_canvas_list_selected_wires (ImmDiagramCanvas *self)
{
  GPtrArray *wires = g_ptr_array_new ();

  for (guint i = 0; self->diagram != NULL && i < self->diagram->wires->len; i++)
    if (imm_diagram_canvas_is_selected (self, ((ImmWire *) self->diagram->wires->pdata[i])->key))
      g_ptr_array_add (wires, self->diagram->wires->pdata[i]);
  return wires;
}

GPtrArray *
imm_diagram_canvas_list_selected_annotations (ImmDiagramCanvas *self)
{
  GPtrArray *annotations = g_ptr_array_new ();

  for (guint i = 0; self->diagram != NULL && i < self->diagram->annotations->len; i++) {
    ImmAnnotation *annotation = self->diagram->annotations->pdata[i];

    if (imm_diagram_canvas_is_selected (self, annotation->key))
      g_ptr_array_add (annotations, annotation);
  }
  return annotations;
}

const ImmWire *
imm_diagram_canvas_get_lone_wire (ImmDiagramCanvas *self)
{
  g_autoptr (GPtrArray) wires = imm_diagram_canvas_list_selected_wires (self);

  return wires->len == 1 && g_hash_table_size (self->selected) == 1 ? wires->pdata[0] : NULL;
}

const ImmAnnotation *
imm_diagram_canvas_get_lone_annotation (ImmDiagramCanvas *self)
{
  g_autoptr (GPtrArray) annotations = imm_diagram_canvas_list_selected_annotations (self);

  return annotations->len == 1 && g_hash_table_size (self->selected) == 1 ? annotations->pdata[0]
                                                                          : NULL;
}

static void
announce (ImmDiagramCanvas *self)
{
  imm_accessible_parts_describe (self->accessible_parts);
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_signal_emit_by_name (self, "selection-changed");
}

void
imm_diagram_canvas_follow_selection (ImmDiagramCanvas *self)
{
  const char *const *paths = imm_selection_get_paths (self->workbench->selection);

  if (self->is_selecting)
    return;
  g_hash_table_remove_all (self->selected);
  for (guint i = 0; paths[i] != NULL; i++)
    g_hash_table_add (self->selected, g_strdup (paths[i]));

  const ImmBox *box = self->diagram != NULL ? imm_diagram_find_box (self->diagram, paths[0]) : NULL;
  if (box != NULL && !imm_rect_intersects (box->rect, imm_diagram_canvas_get_view (self)))
    imm_diagram_canvas_scroll_to (self, box->rect);
  if (box != NULL &&
      (gtk_widget_is_focus (GTK_WIDGET (self)) || imm_diagram_canvas_get_focused (self) != NULL))
    imm_diagram_canvas_focus (self, box->key);
  announce (self);
}

/* NULL unless one wire is all that is selected. */
static ImmCouplingName *
name_lone_wire (ImmDiagramCanvas *self)
{
  const ImmWire *wire = imm_diagram_canvas_get_lone_wire (self);

  if (wire == NULL)
    return NULL;
  return imm_coupling_name_new ((ImmCouplingRef){ wire->network, wire->coupling });
}

void
imm_diagram_canvas_select (ImmDiagramCanvas *self, const char *const *keys, gboolean toggle)
{
  g_auto (GStrv) copies = g_strdupv ((char **) keys);
  g_autoptr (GPtrArray) paths = g_ptr_array_new ();
  g_autoptr (ImmCouplingName) coupling = NULL;
  GHashTableIter iter;
  gpointer key;

  if (!toggle)
    g_hash_table_remove_all (self->selected);
  for (guint i = 0; copies != NULL && copies[i] != NULL; i++)
    if (!toggle || !g_hash_table_remove (self->selected, copies[i]))
      g_hash_table_add (self->selected, g_strdup (copies[i]));

  g_hash_table_iter_init (&iter, self->selected);
  while (g_hash_table_iter_next (&iter, &key, NULL))
    if (imm_runner_find (self->workbench->runner, key) != NULL)
      g_ptr_array_add (paths, key);
  g_ptr_array_add (paths, NULL);
  coupling = name_lone_wire (self);
  self->is_selecting = TRUE;
  if (coupling != NULL)
    imm_selection_select_coupling (self->workbench->selection, coupling);
  else
    imm_selection_select (self->workbench->selection, (const char *const *) paths->pdata);
  self->is_selecting = FALSE;
  announce (self);
}

void
imm_diagram_canvas_select_one (ImmDiagramCanvas *self, const char *key)
{
  imm_diagram_canvas_select (self, (const char *const[]){ key, NULL }, FALSE);
}

void
imm_diagram_canvas_focus (ImmDiagramCanvas *self, const char *key)
{
  GtkWidget *accessible_part = imm_accessible_parts_find (self->accessible_parts, key);

  gtk_widget_grab_focus (accessible_part != NULL ? accessible_part : GTK_WIDGET (self));
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

const char *
imm_diagram_canvas_get_focused (ImmDiagramCanvas *self)
{
  return imm_accessible_parts_get_focused (self->accessible_parts, NULL);
}
