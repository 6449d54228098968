#include "app/panels/dashboard/changes-button.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"
#include "config.h"
#include "debugger/narration.h"
#include "run/stroke.h"

#define MOST_ROWS 100
/* Changes of one parameter that are closer than this share of their time were one drag. */
#define DRAG_SHARE 0.15

struct _ImmChangesButton {
  AdwBin parent_instance;
  GtkMenuButton *button;
  GtkWidget *popover;
  GtkListBox *list;
  ImmShownDashboard *shown;
  GArray *entries; /* Entry, as the button counts them */
};

G_DEFINE_FINAL_TYPE (ImmChangesButton, imm_changes_button, ADW_TYPE_BIN)

/* A starting value, or a stretch of the frame's changes. */
typedef struct {
  char *text;
  char *parameter; /* of a starting value */
  guint first;
  guint count;
} Entry;

static void
clear_entry (gpointer entry)
{
  g_free (((Entry *) entry)->text);
  g_free (((Entry *) entry)->parameter);
}

static gboolean
continues_drag (const ImmFrameChange *change)
{
  return !imm_change_name_is_stroke (change->parameter.name) &&
         g_str_equal (change[-1].parameter.name, change->parameter.name) &&
         (double) (change->time - change[-1].time) <= DRAG_SHARE * (double) change->time;
}

static char *
describe_drag (const ImmFrameChange *first, const ImmFrameChange *last, gint64 resolution)
{
  g_autofree char *from = imm_abbreviate_time (first->time, resolution, 4);
  g_autofree char *to = imm_abbreviate_time (last->time, resolution, 4);
  g_autofree char *what =
      imm_change_name_is_stroke (last->parameter.name)
          ? imm_stroke_abbreviate (last->parameter.name, last->parameter.value)
          : g_strconcat (last->parameter.name, " = ", last->parameter.value, NULL);

  return g_strdup_printf ("t = %s%s%s: %s", from, first != last ? " … " : "",
                          first != last ? to : "", what);
}

static GArray *
list_entries (ImmChangesButton *self)
{
  const char *const *settings =
      imm_runner_get_options (self->shown->workbench->runner)->build.settings;
  const ImmFrame *frame = self->shown->view->frame;
  GArray *entries = g_array_new (FALSE, FALSE, sizeof (Entry));

  g_array_set_clear_func (entries, clear_entry);
  for (; settings != NULL && *settings != NULL; settings++) {
    g_auto (GStrv) sides = g_strsplit (*settings, "=", 2);
    Entry entry = { g_strdup_printf (_ ("From the start: %s = %s"), sides[0], sides[1]),
                    g_strdup (sides[0]), 0, 0 };

    g_array_append_val (entries, entry);
  }
  for (guint i = 0, first = 0; i < frame->n_changes && entries->len < MOST_ROWS; i++) {
    const ImmFrameChange *change = &frame->changes[i];

    if (i + 1 == frame->n_changes || !continues_drag (change + 1)) {
      Entry entry = { describe_drag (&frame->changes[first], change, frame->resolution), NULL,
                      first, i + 1 - first };

      g_array_append_val (entries, entry);
      first = i + 1;
    }
  }
  return entries;
}

static gboolean
are_alike (const GArray *a, const GArray *b)
{
  for (guint i = 0; a->len == b->len && i < a->len; i++)
    if (!g_str_equal (g_array_index (a, Entry, i).text, g_array_index (b, Entry, i).text))
      return FALSE;
  return a->len == b->len;
}

static void
on_remove (GtkWidget *button, ImmChangesButton *self)
{
  GtkListBoxRow *row = GTK_LIST_BOX_ROW (gtk_widget_get_ancestor (button, GTK_TYPE_LIST_BOX_ROW));
  const Entry *entry = &g_array_index (self->entries, Entry, gtk_list_box_row_get_index (row));
  ImmRunner *runner = self->shown->workbench->runner;
  g_autofree char *parameter = g_strdup (entry->parameter);

  /* The places of the other changes are void until the next frame. */
  gtk_widget_set_sensitive (GTK_WIDGET (self->list), FALSE);
  for (guint i = 0; i < entry->count; i++)
    imm_session_remove_change (imm_runner_get_session (runner), entry->first);
  if (parameter != NULL)
    imm_runner_set_parameter (runner, parameter, NULL);
}

static void
fill_list (ImmChangesButton *self)
{
  imm_list_box_clear (self->list);
  for (guint i = 0; i < self->entries->len; i++) {
    const char *text = g_array_index (self->entries, Entry, i).text;
    g_autofree char *name = g_strdup_printf (_ ("Remove “%s”"), text);
    GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *remove = imm_icon_button_new ("window-close-symbolic", name, NULL);
    GtkLabel *label = imm_text_label_new (text, "numeric");

    g_object_set (label, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 40,
                  NULL);
    g_signal_connect (remove, "clicked", G_CALLBACK (on_remove), self);
    gtk_box_append (GTK_BOX (row), GTK_WIDGET (label));
    gtk_box_append (GTK_BOX (row), remove);
    gtk_list_box_append (self->list, g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", row,
                                                   "activatable", FALSE, "focusable", FALSE, NULL));
  }
  gtk_widget_set_sensitive (GTK_WIDGET (self->list), TRUE);
}

static void
on_changed (ImmChangesButton *self)
{
  g_autoptr (GArray) old = NULL;
  g_autofree char *label = NULL;
  guint count;

  if (self->shown->view == NULL)
    return;
  old = self->entries;
  self->entries = list_entries (self);
  if (are_alike (old, self->entries))
    return;
  count = self->entries->len;
  label = g_strdup_printf (ngettext ("%u Change", "%u Changes", count), count);
  gtk_menu_button_set_label (self->button, label);
  imm_widget_set_label (gtk_widget_get_first_child (GTK_WIDGET (self->button)), label);
  if (count == 0)
    gtk_menu_button_popdown (self->button);
  else if (gtk_widget_get_visible (self->popover))
    fill_list (self);
  gtk_widget_set_visible (GTK_WIDGET (self), count > 0);
}

static void
imm_changes_button_finalize (GObject *object)
{
  g_array_unref (IMM_CHANGES_BUTTON (object)->entries);
  g_object_unref (IMM_CHANGES_BUTTON (object)->shown);
  G_OBJECT_CLASS (imm_changes_button_parent_class)->finalize (object);
}

static void
imm_changes_button_class_init (ImmChangesButtonClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_changes_button_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/dashboard/changes.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmChangesButton, button);
  gtk_widget_class_bind_template_child (widget_class, ImmChangesButton, popover);
  gtk_widget_class_bind_template_child (widget_class, ImmChangesButton, list);
  gtk_widget_class_bind_template_callback (widget_class, fill_list);
}

static void
imm_changes_button_init (ImmChangesButton *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
}

GtkWidget *
imm_changes_button_new (ImmShownDashboard *shown)
{
  ImmChangesButton *self = g_object_new (IMM_TYPE_CHANGES_BUTTON, NULL);

  self->shown = g_object_ref (shown);
  g_signal_connect_object (shown, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

void
imm_remove_parameter_changes (ImmRunner *runner)
{
  ImmRunOptions options = *imm_runner_get_options (runner);
  gboolean has_settings = options.build.settings != NULL && options.build.settings[0] != NULL;

  imm_session_clear_changes (imm_runner_get_session (runner), IMM_EVERY_PARAMETER);
  options.build.settings = NULL;
  if (has_settings)
    imm_runner_set_options (runner, &options);
}
