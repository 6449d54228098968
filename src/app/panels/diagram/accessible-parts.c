#include "app/panels/diagram/accessible-parts.h"

#include "app/panels/diagram/descriptions.h"
#include "draw/diagram/box-state.h"

/* Beyond these the structure tree is the better way around, and widgets would slow the canvas. */
#define MAX_BOXES 600
#define MAX_WIRES 600
#define MAX_BOXES_WITH_PINS 60

typedef struct {
  GtkWidget *widget;
  ImmRect rect;
  const ImmBox *box;   /* NULL for any other part */
  const ImmWire *wire; /* likewise */
  char *label;
  char *description;
  gboolean is_selected;
} StandIn;

struct ImmAccessibleParts {
  ImmDiagramCanvas *canvas;
  GHashTable *by_key; /* StandIn */
};

static void
free_accessible_part (gpointer data)
{
  StandIn *accessible_part = data;

  gtk_widget_unparent (accessible_part->widget);
  g_free (accessible_part->label);
  g_free (accessible_part->description);
  g_free (accessible_part);
}

static GHashTable *
new_table (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, free_accessible_part);
}

ImmAccessibleParts *
imm_accessible_parts_new (ImmDiagramCanvas *canvas)
{
  ImmAccessibleParts *self = g_new (ImmAccessibleParts, 1);

  *self = (ImmAccessibleParts){ canvas, new_table () };
  return self;
}

void
imm_accessible_parts_free (ImmAccessibleParts *self)
{
  g_hash_table_unref (self->by_key);
  g_free (self);
}

/* Takes over the text. `kept` is what the property was last set to. */
static void
set_text (GtkWidget *widget, GtkAccessibleProperty property, char **kept, char *text)
{
  if (g_strcmp0 (*kept, text) != 0)
    gtk_accessible_update_property (GTK_ACCESSIBLE (widget), property, text, -1);
  g_free (*kept);
  *kept = text;
}

static void
set_label (StandIn *accessible_part, char *label)
{
  set_text (accessible_part->widget, GTK_ACCESSIBLE_PROPERTY_LABEL, &accessible_part->label, label);
}

static void
describe_box (StandIn *accessible_part, const ImmLook *look)
{
  ImmBoxState state = imm_box_get_state (accessible_part->box, look->frame);

  set_label (accessible_part, imm_describe_box (accessible_part->box, look));
  set_text (accessible_part->widget, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
            &accessible_part->description, imm_box_state_describe (&state));
}

/* Its description has the values that have just travelled on it. */
static void
describe_wire (StandIn *accessible_part, const ImmLook *look)
{
  GString *values = g_string_new (NULL);

  for (guint i = 0; look->travels != NULL && i < look->travels->len; i++) {
    const ImmTravel *travel = look->travels->pdata[i];

    if (g_ptr_array_find (travel->wires, accessible_part->wire, NULL))
      g_string_append_printf (values, "%s%s", values->len > 0 ? "\n" : "", travel->values->str);
  }
  set_label (accessible_part, imm_describe_wire (accessible_part->wire, look));
  set_text (accessible_part->widget, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
            &accessible_part->description, g_string_free (values, FALSE));
}

static StandIn *
keep (ImmAccessibleParts *self, GHashTable *old, const char *key, ImmRect rect, gboolean focusable)
{
  StandIn *accessible_part = g_hash_table_lookup (self->by_key, key);
  g_autofree char *old_key = NULL;

  if (accessible_part != NULL)
    return accessible_part;
  if (!g_hash_table_steal_extended (old, key, (gpointer *) &old_key,
                                    (gpointer *) &accessible_part)) {
    accessible_part = g_new0 (StandIn, 1);
    accessible_part->widget =
        g_object_new (ADW_TYPE_BIN, "accessible-role",
                      focusable ? GTK_ACCESSIBLE_ROLE_LIST_ITEM : GTK_ACCESSIBLE_ROLE_IMG,
                      "focusable", focusable, "can-target", FALSE, NULL);
    gtk_widget_set_parent (accessible_part->widget, GTK_WIDGET (self->canvas));
  }
  accessible_part->rect = rect;
  g_hash_table_insert (self->by_key, g_strdup (key), accessible_part);
  return accessible_part;
}

static void
keep_pins (ImmAccessibleParts *self, GHashTable *old, const ImmBox *box)
{
  for (guint i = 0; box->kind == IMM_BOX_COMPONENT && i < box->n_pins; i++) {
    g_autofree char *key = g_strdup_printf ("%s#%u", box->key, i);
    ImmPoint at = imm_pin_get_point (&box->pins[i]);
    set_label (keep (self, old, key, imm_rect_grow (imm_rect_around (at, at), 4, 4), FALSE),
               imm_describe_pin (&box->pins[i]));
  }
}

static ImmRect
find_longest_run (const ImmWire *wire)
{
  const GArray *corners = wire->own_points->len > 0 ? wire->own_points : wire->points;
  const ImmPoint *points = &g_array_index (corners, ImmPoint, 0);
  ImmRect longest = { 0 };

  for (guint i = 1; i < corners->len; i++) {
    ImmRect run = imm_rect_around (points[i - 1], points[i]);
    if (run.width + run.height > longest.width + longest.height)
      longest = run;
  }
  return imm_rect_grow (longest, 2, 2);
}

void
imm_accessible_parts_rebuild (ImmAccessibleParts *self)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (self->canvas);
  g_autoptr (GHashTable) old = self->by_key;
  g_autofree char *focused = g_strdup (imm_accessible_parts_get_focused (self, NULL));

  self->by_key = new_table ();
  for (guint i = 0; i < MIN (diagram->boxes->len, MAX_BOXES); i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    keep (self, old, box->key, box->rect, TRUE)->box = box;
    if (diagram->boxes->len <= MAX_BOXES_WITH_PINS)
      keep_pins (self, old, box);
  }
  for (guint i = 0; i < MIN (diagram->wires->len, MAX_WIRES); i++) {
    const ImmWire *wire = diagram->wires->pdata[i];
    keep (self, old, wire->key, find_longest_run (wire), TRUE)->wire = wire;
  }
  for (guint i = 0; i < diagram->annotations->len; i++) {
    const ImmAnnotation *annotation = diagram->annotations->pdata[i];

    set_label (keep (self, old, annotation->key, annotation->rect, TRUE),
               imm_describe_annotation (annotation));
  }
  if (focused != NULL && g_hash_table_contains (old, focused))
    imm_diagram_canvas_focus (self->canvas, NULL);
  imm_accessible_parts_describe (self);
}

void
imm_accessible_parts_describe (ImmAccessibleParts *self)
{
  ImmLook look = imm_diagram_canvas_get_look (self->canvas);
  GHashTableIter iter;
  const char *key;
  StandIn *accessible_part;

  g_hash_table_iter_init (&iter, self->by_key);
  while (g_hash_table_iter_next (&iter, (gpointer *) &key, (gpointer *) &accessible_part)) {
    gboolean is_selected = imm_diagram_canvas_is_selected (self->canvas, key);
    if (accessible_part->box != NULL)
      describe_box (accessible_part, &look);
    else if (accessible_part->wire != NULL)
      describe_wire (accessible_part, &look);
    if (is_selected != accessible_part->is_selected)
      gtk_accessible_update_state (GTK_ACCESSIBLE (accessible_part->widget),
                                   GTK_ACCESSIBLE_STATE_SELECTED, is_selected, -1);
    accessible_part->is_selected = is_selected;
  }
}

void
imm_accessible_parts_allocate (ImmAccessibleParts *self)
{
  GHashTableIter iter;
  StandIn *accessible_part;

  g_hash_table_iter_init (&iter, self->by_key);
  while (g_hash_table_iter_next (&iter, NULL, (gpointer *) &accessible_part)) {
    GdkRectangle rect = imm_diagram_canvas_to_widget (self->canvas, accessible_part->rect);
    gtk_widget_measure (accessible_part->widget, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL,
                        NULL);
    gtk_widget_size_allocate (accessible_part->widget, &rect, -1);
  }
}

GtkWidget *
imm_accessible_parts_find (ImmAccessibleParts *self, const char *key)
{
  const StandIn *accessible_part = key != NULL ? g_hash_table_lookup (self->by_key, key) : NULL;

  return accessible_part != NULL ? accessible_part->widget : NULL;
}

const char *
imm_accessible_parts_get_focused (ImmAccessibleParts *self, ImmRect *rect)
{
  GtkWidget *focused = gtk_widget_get_focus_child (GTK_WIDGET (self->canvas));
  GHashTableIter iter;
  const char *key;
  StandIn *accessible_part;

  g_hash_table_iter_init (&iter, self->by_key);
  while (focused != NULL &&
         g_hash_table_iter_next (&iter, (gpointer *) &key, (gpointer *) &accessible_part))
    if (accessible_part->widget == focused) {
      if (rect != NULL)
        *rect = accessible_part->rect;
      return key;
    }
  return NULL;
}
