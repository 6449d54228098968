/* The commands that act on what is selected. */
#include "app/editors/type-library.h"
#include "app/panels/diagram/commands.h"
#include "app/panels/diagram/input.h"
#include "app/panels/diagram/popovers.h"
#include "edit/coupled/random-streams.h"

#include <glib/gi18n.h>

#define COPY_GAP 40

const ImmBox *
imm_diagram_get_single (ImmDiagramCanvas *canvas)
{
  g_autoptr (GPtrArray) boxes = imm_diagram_canvas_list_selected_boxes (canvas);

  return boxes->len == 1 ? boxes->pdata[0] : NULL;
}

GdkRectangle
imm_diagram_point_at (ImmDiagramCanvas *canvas, ImmRect rect)
{
  GdkRectangle at = imm_diagram_canvas_to_widget (canvas, imm_rect_grow (rect, 1, 1));
  GdkRectangle all = imm_diagram_canvas_to_widget (canvas, imm_diagram_canvas_get_view (canvas));

  if (!gdk_rectangle_intersect (&at, &all, &at))
    at = (GdkRectangle){ all.width / 2, all.height / 4, 1, 1 };
  return at;
}

static guint
count_members (const ImmInstance *network, const char *name)
{
  guint n_members = 0;

  for (guint i = 0; i < imm_instance_count_children (network); i++)
    n_members += (guint) g_str_equal (imm_instance_get_child (network, i)->origin->name, name);
  return n_members;
}

/* One statement makes a whole array, so a gesture takes all of its members or none. */
static gboolean
check_whole_arrays (ImmEditing *editing, GPtrArray *boxes)
{
  g_autoptr (GHashTable) checked = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < boxes->len; i++) {
    const ImmBox *box = boxes->pdata[i];
    const char *name = box->instance->origin->name;
    guint n_selected = 0;
    if (box->kind != IMM_BOX_COMPONENT || box->node == NULL || !box->instance->origin->is_member ||
        !g_hash_table_add (checked, (gpointer) name))
      continue;
    for (guint j = i; j < boxes->len; j++)
      n_selected +=
          (guint) g_str_equal (((const ImmBox *) boxes->pdata[j])->instance->origin->name, name);
    if (n_selected < count_members (imm_box_get_network (box), name)) {
      g_set_error (&editing->error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_TEXT_ONLY,
                   _ ("“%s” is one of an array. Select all of it, or change its text."), box->name);
      imm_edit_error_set_obstacle (&editing->error, box->node->span);
      return imm_editing_commit (editing, NULL);
    }
  }
  return TRUE;
}

/* Gives the selected boxes of the outermost model that has any; NULL after telling why not. */
static GPtrArray *
begin (ImmDiagramCanvas *canvas, ImmEditing *editing)
{
  g_autoptr (GPtrArray) boxes = imm_diagram_canvas_list_selected_boxes (canvas);
  g_autoptr (GPtrArray) wires = imm_diagram_canvas_list_selected_wires (canvas);
  const ImmInstance *network = boxes->len > 0   ? imm_box_get_network (boxes->pdata[0])
                               : wires->len > 0 ? ((const ImmWire *) wires->pdata[0])->network
                                                : NULL;
  g_autoptr (GPtrArray) annotations = imm_diagram_canvas_list_selected_annotations (canvas);
  const ImmInstance *shown = imm_diagram_canvas_get_diagram (canvas)->shown;

  if (network == NULL && annotations->len > 0)
    network = shown;
  for (guint i = boxes->len; i-- > 0;)
    if (imm_box_get_network (boxes->pdata[i]) != network)
      g_ptr_array_remove_index (boxes, i);
  if (network == NULL ||
      !imm_editing_begin (editing, imm_diagram_canvas_get_workbench (canvas), network) ||
      !check_whole_arrays (editing, boxes))
    return NULL;
  for (guint i = 0; network == shown && i < annotations->len; i++)
    g_ptr_array_add (editing->edit.annotations,
                     (gpointer) ((const ImmAnnotation *) annotations->pdata[i])->node);
  return g_steal_pointer (&boxes);
}

/* The same as the names of components; NULL also if there are none, and no annotations. */
static const char **
begin_with_names (ImmDiagramCanvas *canvas, ImmEditing *editing, ImmRect *bounds)
{
  g_autoptr (GPtrArray) boxes = begin (canvas, editing);
  g_autofree const char **names = g_new0 (const char *, boxes != NULL ? boxes->len + 1 : 1);
  guint n_names = 0;

  for (guint i = 0; boxes != NULL && i < boxes->len; i++) {
    const ImmBox *box = boxes->pdata[i];
    if (box->kind != IMM_BOX_COMPONENT)
      continue;
    if (bounds != NULL) {
      ImmRect own = { box->rect.x - box->shift.x, box->rect.y - box->shift.y, box->rect.width,
                      box->rect.height };
      *bounds = n_names > 0 ? imm_rect_union (*bounds, own) : own;
    }
    if (!g_strv_contains (names, box->instance->origin->name))
      names[n_names++] = box->instance->origin->name;
  }
  if (boxes != NULL && n_names == 0 && editing->edit.annotations->len > 0) {
    g_autoptr (GPtrArray) annotations = imm_diagram_canvas_list_selected_annotations (canvas);

    if (bounds != NULL)
      *bounds = ((const ImmAnnotation *) annotations->pdata[0])->rect;
    return g_steal_pointer (&names);
  }
  return n_names > 0 ? g_steal_pointer (&names) : NULL;
}

/* How many wires go with the selected ones, as they come from the same words. */
static guint
count_fellow_wires (ImmDiagramCanvas *canvas, const ImmInstance *network, GPtrArray *nodes)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  guint count = 0;

  for (guint i = 0; i < diagram->wires->len; i++) {
    const ImmWire *wire = diagram->wires->pdata[i];

    count +=
        wire->network == network && !imm_diagram_canvas_is_selected (canvas, wire->key) &&
        g_ptr_array_find (nodes, imm_instance_get_coupling (network, wire->coupling).node, NULL);
  }
  return count;
}

void
imm_diagram_delete (ImmDiagramCanvas *canvas)
{
  g_auto (ImmEditing) editing = { 0 };
  g_autoptr (GPtrArray) boxes = begin (canvas, &editing);
  g_autoptr (GPtrArray) wires = imm_diagram_canvas_list_selected_wires (canvas);
  g_autoptr (GPtrArray) nodes = g_ptr_array_new ();

  if (boxes == NULL)
    return;
  for (guint i = 0; i < boxes->len; i++)
    g_ptr_array_add (nodes, (gpointer) ((const ImmBox *) boxes->pdata[i])->node);
  g_ptr_array_extend (nodes, editing.edit.annotations, NULL, NULL);
  for (guint i = 0; i < wires->len; i++) {
    const ImmWire *wire = wires->pdata[i];
    if (wire->network->model == editing.edit.model &&
        !g_ptr_array_find (boxes, wire->source->box, NULL) &&
        !g_ptr_array_find (boxes, wire->target->box, NULL))
      g_ptr_array_add (nodes,
                       (gpointer) imm_instance_get_coupling (wire->network, wire->coupling).node);
  }

  guint n_more =
      wires->len > 0
          ? count_fellow_wires (canvas, ((const ImmWire *) wires->pdata[0])->network, nodes)
          : 0;
  imm_diagram_canvas_hold_view (canvas);
  if (!imm_editing_commit (&editing,
                           imm_edit_remove (&editing.edit, (const ImmNode *const *) nodes->pdata,
                                            nodes->len, &editing.error)))
    return;
  imm_diagram_canvas_select (canvas, NULL, FALSE);
  if (n_more > 0)
    imm_shell_toast (editing.workbench->shell,
                     ngettext ("Also removed %u coupling that the same line made.",
                               "Also removed %u couplings that the same line made.", n_more),
                     n_more);
}

/* Copies */

static char *
copy_selection (ImmDiagramCanvas *canvas, ImmEditing *editing, ImmRect *bounds)
{
  g_autofree const char **names = begin_with_names (canvas, editing, bounds);
  char *text = names != NULL ? imm_edit_copy (&editing->edit, names, &editing->error) : NULL;

  if (names != NULL && text == NULL)
    imm_editing_commit (editing, NULL);
  return text;
}

gboolean
imm_diagram_copy (ImmDiagramCanvas *canvas)
{
  g_auto (ImmEditing) editing = { 0 };
  g_autofree char *text = copy_selection (canvas, &editing, NULL);

  if (text != NULL)
    gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (canvas)), text);
  return text != NULL;
}

static ImmPlace
place_below (ImmRect above)
{
  return (ImmPlace){ .x = above.x, above.y + above.height + COPY_GAP };
}

static void
paste_at (ImmDiagramCanvas *canvas, ImmEditing *editing, const char *text, ImmPlace place)
{
  ImmPatch *patch = imm_edit_paste (&editing->edit, text, &place, &editing->error);

  imm_diagram_commit (canvas, editing, imm_diagram_keep_places (canvas, editing, patch, TRUE));
}

void
imm_diagram_duplicate (ImmDiagramCanvas *canvas)
{
  g_auto (ImmEditing) editing = { 0 };
  ImmRect bounds = { 0 };
  g_autofree char *text = copy_selection (canvas, &editing, &bounds);

  if (text != NULL)
    paste_at (canvas, &editing, text, place_below (bounds));
}

static void
on_clipboard_read (GObject *clipboard, GAsyncResult *result, gpointer data)
{
  g_autoptr (ImmDiagramCanvas) canvas = data;
  g_autofree char *text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  g_auto (ImmEditing) editing = { 0 };
  ImmPlace place;
  ImmPoint spot;

  if (!gtk_widget_get_mapped (GTK_WIDGET (canvas)) ||
      !imm_editing_begin (&editing, imm_diagram_canvas_get_workbench (canvas), diagram->shown))
    return;
  place = place_below (diagram->bounds);
  if (imm_diagram_find_free_spot (canvas, &spot)) {
    place = (ImmPlace){ .x = imm_snap_to_grid (spot.x), imm_snap_to_grid (spot.y) };
    imm_diagram_canvas_hold_view (canvas);
  }
  paste_at (canvas, &editing, text != NULL ? text : "", place);
}

void
imm_diagram_paste (ImmDiagramCanvas *canvas)
{
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (GTK_WIDGET (canvas)), NULL,
                                 on_clipboard_read, g_object_ref (canvas));
}

/* Groups */

/* What moving the selected components to another level would do to the run, or NULL. */
static char *
warn_of_draws (ImmDiagramCanvas *canvas)
{
  g_autoptr (GPtrArray) boxes = imm_diagram_canvas_list_selected_boxes (canvas);
  const ImmBox *first = NULL;
  guint n_drawing = 0;

  for (guint i = 0; i < boxes->len; i++) {
    const ImmBox *box = boxes->pdata[i];

    if (box->kind == IMM_BOX_COMPONENT &&
        (imm_instance_draws (box->instance) || imm_instance_arguments_draw (box->instance)) &&
        n_drawing++ == 0)
      first = box;
  }
  if (n_drawing > 1)
    return g_strdup_printf (_ ("With the same seed, %u of these components get other random "
                               "numbers, of the same distribution."),
                            n_drawing);
  return first != NULL ? imm_warn_of_draws (first->name) : NULL;
}

static gboolean
on_group_named (GtkWidget *anchor, const char *subject, const char *name, GError **error)
{
  ImmDiagramCanvas *canvas = IMM_DIAGRAM_CANVAS (anchor);
  g_auto (ImmEditing) editing = { 0 };
  g_autofree const char **names = begin_with_names (canvas, &editing, NULL);

  if (names == NULL)
    return TRUE;

  ImmPatch *patch = imm_edit_group (&editing.edit, names, name, &editing.error);
  if (g_error_matches (editing.error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED)) {
    g_propagate_error (error, g_steal_pointer (&editing.error));
    return FALSE;
  }
  imm_diagram_commit (canvas, &editing, patch);
  return TRUE;
}

void
imm_diagram_ask_to_group (ImmDiagramCanvas *canvas)
{
  g_auto (ImmEditing) editing = { 0 };
  ImmRect bounds = { 0 };
  g_autofree const char **names = begin_with_names (canvas, &editing, &bounds);

  if (names == NULL)
    return;

  g_autofree char *name = imm_unused_global_name (editing.edit.program, "Group");
  g_autofree char *warning = warn_of_draws (canvas);
  GdkRectangle at = imm_diagram_point_at (canvas, bounds);
  imm_pop_up_name (GTK_WIDGET (canvas), &at,
                   &(ImmNameQuestion){ _ ("Name the New Coupled Model"), _ ("Group"), name,
                                       on_group_named, NULL, warning });
}

void
imm_diagram_ungroup (ImmDiagramCanvas *canvas)
{
  g_auto (ImmEditing) editing = { 0 };
  g_autofree const char **names = begin_with_names (canvas, &editing, NULL);
  g_autofree char *warning = warn_of_draws (canvas);

  if (names != NULL &&
      imm_diagram_commit (canvas, &editing,
                          imm_edit_ungroup (&editing.edit, names[0], &editing.error)) &&
      warning != NULL)
    imm_shell_toast (editing.workbench->shell, "%s", warning);
}

/* Names and types */

static gboolean
on_renamed (GtkWidget *anchor, const char *key, const char *name, GError **error)
{
  ImmDiagramCanvas *canvas = IMM_DIAGRAM_CANVAS (anchor);
  ImmWorkbench *workbench = imm_diagram_canvas_get_workbench (canvas);
  const ImmBox *box = imm_diagram_find_box (imm_diagram_canvas_get_diagram (canvas), key);

  if (box != NULL && box->kind != IMM_BOX_COMPONENT)
    return imm_rename_declaration (workbench, box->node, name, error);
  return imm_rename_component (workbench, key, name, error);
}

void
imm_diagram_ask_to_rename (ImmDiagramCanvas *canvas)
{
  const ImmBox *box = imm_diagram_get_single (canvas);
  gboolean is_port = box->kind != IMM_BOX_COMPONENT;
  GdkRectangle at = imm_diagram_point_at (canvas, box->rect);

  imm_pop_up_name (GTK_WIDGET (canvas), &at,
                   &(ImmNameQuestion){ is_port ? _ ("Rename Port") : _ ("Rename Component"),
                                       _ ("Rename"),
                                       is_port ? box->node->name : box->instance->origin->name,
                                       on_renamed, box->key, NULL });
}

static void
on_type_picked (GtkWidget *anchor, const char *path, const char *id)
{
  ImmDiagramCanvas *canvas = IMM_DIAGRAM_CANVAS (anchor);

  if (path != NULL)
    imm_change_type (imm_diagram_canvas_get_workbench (canvas), path, id);
  else
    imm_diagram_add (canvas, id, NULL);
}

void
imm_diagram_ask_for_type (ImmDiagramCanvas *canvas, gboolean for_new_component)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  const ImmBox *box = for_new_component ? NULL : imm_diagram_get_single (canvas);
  GdkRectangle at = { gtk_widget_get_width (GTK_WIDGET (canvas)) / 2, 4, 1, 1 };

  if (box != NULL)
    at = imm_diagram_point_at (canvas, box->rect);
  imm_library_fill (imm_pop_up_picker (GTK_WIDGET (canvas), &at, _ ("Choose a type"),
                                       on_type_picked, box != NULL ? box->key : NULL),
                    imm_tree_get_program (diagram->tree),
                    (box != NULL ? imm_box_get_network (box) : diagram->shown)->model);
}

void
imm_diagram_open (ImmDiagramCanvas *canvas)
{
  const ImmBox *box = imm_diagram_get_single (canvas);

  if (imm_diagram_canvas_get_lone_annotation (canvas) != NULL) {
    imm_diagram_ask_to_reword (canvas);
    return;
  }
  if (box == NULL) {
    gtk_widget_activate_action (GTK_WIDGET (canvas), "win.edit-coupling", NULL);
    return;
  }

  g_autofree char *path = g_strdup (box->key);
  if (box->kind != IMM_BOX_COMPONENT)
    imm_diagram_ask_to_rename (canvas);
  else if (imm_box_is_placeholder (box))
    imm_diagram_ask_for_type (canvas, FALSE);
  else
    imm_selection_show (imm_diagram_canvas_get_workbench (canvas)->selection, path);
}

void
imm_diagram_show_text (ImmDiagramCanvas *canvas)
{
  g_autoptr (GPtrArray) wires = imm_diagram_canvas_list_selected_wires (canvas);
  const ImmWire *wire = wires->len > 0 ? wires->pdata[0] : NULL;
  const ImmBox *box = imm_diagram_get_single (canvas);
  const ImmAnnotation *annotation = imm_diagram_canvas_get_lone_annotation (canvas);
  const ImmNode *node = box != NULL          ? box->node
                        : annotation != NULL ? annotation->node
                        : wire != NULL
                            ? imm_instance_get_coupling (wire->network, wire->coupling).node
                            : NULL;

  if (node != NULL)
    imm_shell_reveal (imm_diagram_canvas_get_workbench (canvas)->shell, node->span);
}
