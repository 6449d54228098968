/* The commands that make, reword and resize titles, notes and frames. */
#include "app/panels/diagram/commands.h"
#include "app/panels/diagram/input.h"
#include "app/widgets/context-menu.h"
#include "config.h"
#include "draw/diagram/annotations.h"
#include "edit/coupled/arranging.h"

#include <glib/gi18n.h>
#include <math.h>

#define GAP 20
#define NEW_WIDTH 200
#define NEW_HEIGHT 40

/* The words are asked for before anything is written, so that a new annotation is one undo. */
typedef struct {
  ImmDiagramCanvas *canvas;
  ImmAnnotationKind kind;
  char *key;    /* NULL for a new one */
  ImmRect rect; /* of a new one */
  GtkPopover *popover;
  GtkTextBuffer *buffer;
} Wording;

static const struct {
  const char *word;
  const char *prompt;
} kinds[] = {
  [IMM_ANNOTATION_FRAME] = { "frame", N_ ("Name of the Frame") },
  [IMM_ANNOTATION_NOTE] = { "note", N_ ("Text of the Note") },
  [IMM_ANNOTATION_TITLE] = { "title", N_ ("Text of the Title") },
};

static void
free_wording (gpointer wording)
{
  g_free (((Wording *) wording)->key);
  g_free (wording);
}

static void
add (const Wording *self, ImmEditing *editing, const char *text)
{
  ImmRect r = self->rect;
  ImmPatch *patch = imm_edit_add_annotation (
      &editing->edit, kinds[self->kind].word, text, &(ImmPlace){ .x = r.x, r.y },
      self->kind == IMM_ANNOTATION_FRAME ? &(ImmPlace){ .x = r.width, r.height } : NULL,
      &editing->error);
  guint n_before = imm_diagram_canvas_get_diagram (self->canvas)->annotations->len;

  imm_diagram_canvas_hold_view (self->canvas);
  imm_diagram_commit (self->canvas, editing,
                      imm_diagram_keep_places (self->canvas, editing, patch, TRUE));

  const GPtrArray *all = imm_diagram_canvas_get_diagram (self->canvas)->annotations;
  if (all->len > n_before) {
    const char *key = ((const ImmAnnotation *) all->pdata[all->len - 1])->key;

    imm_diagram_canvas_select_one (self->canvas, key);
    imm_diagram_canvas_focus (self->canvas, key);
  }
}

static void
finish (Wording *self)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (self->canvas);
  const ImmAnnotation *annotation = imm_diagram_find_annotation (diagram, self->key);
  g_autoptr (GtkPopover) popover = g_object_ref (self->popover);
  g_auto (ImmEditing) editing = { 0 };
  g_autofree char *text = NULL;

  g_object_get (self->buffer, "text", &text, NULL);
  gtk_popover_popdown (popover);
  /* Only a frame can be seen without words. */
  if ((*g_strstrip (text) == '\0' && self->kind != IMM_ANNOTATION_FRAME) ||
      !imm_editing_begin (&editing, imm_diagram_canvas_get_workbench (self->canvas),
                          diagram->shown))
    return;
  if (self->key == NULL)
    add (self, &editing, text);
  else if (annotation != NULL)
    imm_editing_commit (&editing, imm_edit_set_annotation_text (&editing.edit, annotation->node,
                                                                text, &editing.error));
}

static gboolean
on_key_pressed (GtkEventControllerKey *keys, guint key, guint code, GdkModifierType state,
                Wording *self)
{
  if ((key != GDK_KEY_Return && key != GDK_KEY_KP_Enter) ||
      ((state & GDK_SHIFT_MASK) && self->kind == IMM_ANNOTATION_NOTE))
    return GDK_EVENT_PROPAGATE;
  finish (self);
  return GDK_EVENT_STOP;
}

static void
ask (ImmDiagramCanvas *canvas, const ImmAnnotation *annotation)
{
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource (IMM_RESOURCE_PREFIX "/ui/diagram/words-popover.ui");
  GtkTextView *view = GTK_TEXT_VIEW (gtk_builder_get_object (builder, "view"));
  GtkEventController *keys = gtk_event_controller_key_new ();
  GdkRectangle at =
      imm_diagram_point_at (canvas, (ImmRect){ annotation->rect.x, annotation->rect.y,
                                               annotation->rect.width, IMM_FRAME_HEADER });
  gboolean is_note = annotation->kind == IMM_ANNOTATION_NOTE;
  Wording *self = g_new (Wording, 1);
  GtkTextIter start, end;

  *self = (Wording){ canvas,
                     annotation->kind,
                     g_strdup (annotation->key),
                     annotation->rect,
                     GTK_POPOVER (gtk_builder_get_object (builder, "popover")),
                     gtk_text_view_get_buffer (view) };
  g_object_set_data_full (G_OBJECT (self->popover), "wording", self, free_wording);
  g_object_set (gtk_builder_get_object (builder, "title"), "label", _ (kinds[self->kind].prompt),
                NULL);
  g_object_set (gtk_builder_get_object (builder, "hint"), "visible", is_note, NULL);
  g_object_set (gtk_builder_get_object (builder, "scroller"), "height-request", is_note ? 110 : 56,
                NULL);
  g_object_set (gtk_builder_get_object (builder, "button"), "label",
                self->key != NULL ? _ ("Change") : _ ("Add"), NULL);
  gtk_text_buffer_set_text (self->buffer, annotation->text, -1);
  gtk_text_buffer_get_bounds (self->buffer, &start, &end);
  gtk_text_buffer_select_range (self->buffer, &end, &start);
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect (keys, "key-pressed", G_CALLBACK (on_key_pressed), self);
  gtk_widget_add_controller (GTK_WIDGET (view), keys);
  g_signal_connect_swapped (gtk_builder_get_object (builder, "button"), "clicked",
                            G_CALLBACK (finish), self);
  imm_pop_up (self->popover, GTK_WIDGET (canvas), &at);
  gtk_widget_grab_focus (GTK_WIDGET (view));
}

/* A frame goes around the selected boxes. Anything else goes to the pointer if that is on the
 * background; or else a title above all, and the rest below. */
static ImmRect
find_room (ImmDiagramCanvas *canvas, ImmAnnotationKind kind)
{
  g_autoptr (GPtrArray) boxes = imm_diagram_canvas_list_selected_boxes (canvas);
  ImmRect all = imm_diagram_canvas_get_diagram (canvas)->bounds, around = { 0 };
  ImmPoint spot;

  for (guint i = 0; i < boxes->len; i++) {
    ImmRect extent = imm_box_get_extent (boxes->pdata[i]);

    around = i > 0 ? imm_rect_union (around, extent) : extent;
  }
  if (kind == IMM_ANNOTATION_FRAME && boxes->len > 0)
    return (ImmRect){ around.x - 1.5 * GAP, around.y - 3 * GAP, around.width + 3 * GAP,
                      around.height + 4 * GAP };
  if (!imm_diagram_find_free_spot (canvas, &spot))
    spot = kind == IMM_ANNOTATION_TITLE
               ? (ImmPoint){ all.x, all.y - NEW_HEIGHT - GAP }
               : (ImmPoint){ boxes->len > 0 ? around.x : all.x, all.y + all.height + GAP };
  return (ImmRect){ imm_snap_to_grid (spot.x), imm_snap_to_grid (spot.y), NEW_WIDTH, NEW_WIDTH };
}

void
imm_diagram_ask_for_annotation (ImmDiagramCanvas *canvas, ImmAnnotationKind kind)
{
  ask (canvas, &(ImmAnnotation){ .kind = kind, .text = "", .rect = find_room (canvas, kind) });
}

void
imm_diagram_ask_to_reword (ImmDiagramCanvas *canvas)
{
  ask (canvas, imm_diagram_canvas_get_lone_annotation (canvas));
}

void
imm_diagram_resize (ImmDiagramCanvas *canvas, const ImmAnnotation *annotation, ImmPoint by)
{
  g_auto (ImmEditing) editing = { 0 };

  if (!imm_editing_begin (&editing, imm_diagram_canvas_get_workbench (canvas),
                          imm_diagram_canvas_get_diagram (canvas)->shown))
    return;
  imm_diagram_canvas_hold_view (canvas);
  imm_editing_commit (&editing,
                      imm_edit_resize_annotation (
                          &editing.edit, annotation->node,
                          fmax (annotation->rect.width + by.x, IMM_ANNOTATION_LEAST_WIDTH),
                          fmax (annotation->rect.height + by.y, IMM_ANNOTATION_LEAST_HEIGHT),
                          &editing.error));
}
