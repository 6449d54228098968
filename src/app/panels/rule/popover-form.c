#include "app/panels/rule/popover-form.h"

#include <glib/gi18n.h>

#include "app/widgets/context-menu.h"
#include "app/widgets/helpers.h"
#include "app/widgets/scrollbars.h"
#include "app/widgets/source-style.h"

#define TEXT_KEY "imm-text"
#define VALUE_KEY "imm-value"
#define MOST_HEIGHT 400

typedef struct {
  ImmShownRule *rule;
  guint revision;
  GtkBox *rows;
  GtkBox *footer;
  GtkLabel *problem;
  GtkWidget *first_field;
  gboolean is_touched; /* and neither written nor dropped */
} ImmPopoverFormPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (ImmPopoverForm, imm_popover_form, GTK_TYPE_POPOVER)

#define PRIVATE(self) ((ImmPopoverFormPrivate *) imm_popover_form_get_instance_private (self))

static void
finish (ImmPopoverForm *self, ImmPatch *(*make) (ImmPopoverForm *self, GError **error))
{
  ImmPopoverFormPrivate *private = PRIVATE (self);
  g_autoptr (GError) error = NULL;
  ImmPatch *patch;

  private->is_touched = FALSE;
  if (!imm_shown_rule_can_edit (private->rule, private->revision)) {
    gtk_popover_popdown (GTK_POPOVER (self));
    return;
  }
  patch = make (self, &error);
  if (!patch && gtk_widget_get_visible (GTK_WIDGET (self))) {
    gtk_label_set_text (private->problem, error->message);
    gtk_widget_show (GTK_WIDGET (private->problem));
    return;
  }
  gtk_popover_popdown (GTK_POPOVER (self));
  imm_shown_space_apply (imm_shown_rule_get_space (private->rule), patch, &error);
}

void
imm_popover_form_confirm (ImmPopoverForm *self)
{
  finish (self, IMM_POPOVER_FORM_GET_CLASS (self)->confirm);
}

static void
on_remove (ImmPopoverForm *self)
{
  finish (self, IMM_POPOVER_FORM_GET_CLASS (self)->remove);
}

static void
on_closed (ImmPopoverForm *self)
{
  ImmPopoverFormPrivate *private = PRIVATE (self);

  if (private->is_touched && private->revision == imm_shown_rule_get_revision (private->rule) &&
      imm_shell_get_window (imm_shown_rule_get_workbench (private->rule)->shell))
    imm_popover_form_confirm (self);
}

static gboolean
on_key_pressed (ImmPopoverForm *self, guint key, guint code, GdkModifierType modifiers)
{
  if (key == GDK_KEY_Escape)
    PRIVATE (self)->is_touched = FALSE;
  if (key != GDK_KEY_Return || !(modifiers & GDK_CONTROL_MASK))
    return GDK_EVENT_PROPAGATE;
  imm_popover_form_confirm (self);
  return GDK_EVENT_STOP;
}

static void
imm_popover_form_finalize (GObject *object)
{
  g_clear_object (&PRIVATE (IMM_POPOVER_FORM (object))->rule);
  G_OBJECT_CLASS (imm_popover_form_parent_class)->finalize (object);
}

static void
imm_popover_form_class_init (ImmPopoverFormClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_popover_form_finalize;
}

static void
imm_popover_form_init (ImmPopoverForm *self)
{
  ImmPopoverFormPrivate *private = PRIVATE (self);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 9));
  GtkEventController *keys = gtk_event_controller_key_new ();

  private->rows = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6));
  private->footer = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));
  private->problem = imm_text_label_new ("", "error caption");
  g_object_set (private->problem, "wrap", TRUE, "max-width-chars", 1, "visible", FALSE, NULL);
  gtk_box_append (box, g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", private->rows,
                                     "hscrollbar-policy", GTK_POLICY_NEVER, "max-content-height",
                                     MOST_HEIGHT, "propagate-natural-height", TRUE,
                                     "propagate-natural-width", TRUE, NULL));
  gtk_box_append (box, GTK_WIDGET (private->problem));
  gtk_box_append (box, GTK_WIDGET (private->footer));
  g_object_set (self, "child", box, "position", GTK_POS_TOP, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "rule-form");
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  imm_widget_listen (GTK_WIDGET (self), keys, "key-pressed", G_CALLBACK (on_key_pressed));
  g_signal_connect (self, "closed", G_CALLBACK (on_closed), NULL);
}

ImmShownRule *
imm_popover_form_get_rule (ImmPopoverForm *self)
{
  return PRIVATE (self)->rule;
}

void
imm_popover_form_set_rule (ImmPopoverForm *self, ImmShownRule *rule)
{
  PRIVATE (self)->rule = g_object_ref (rule);
  PRIVATE (self)->revision = imm_shown_rule_get_revision (rule);
  g_signal_connect_object (rule, "changed", G_CALLBACK (gtk_popover_popdown), self,
                           G_CONNECT_SWAPPED);
}

static void
add_button (ImmPopoverForm *self, const char *label, const char *style, GCallback handler)
{
  GtkWidget *button = gtk_button_new_with_label (label);

  gtk_widget_add_css_class (button, style);
  g_signal_connect_swapped (button, "clicked", handler, self);
  gtk_box_append (PRIVATE (self)->footer, button);
}

void
imm_popover_form_present (ImmPopoverForm *self, GtkWidget *anchor, ImmFormPurpose purpose)
{
  ImmPopoverFormPrivate *private = PRIVATE (self);

  gtk_widget_set_visible (GTK_WIDGET (private->footer), purpose != IMM_FORM_PICKS);
  if (purpose == IMM_FORM_CHANGES)
    add_button (self, _ ("Remove"), "flat", G_CALLBACK (on_remove));
  gtk_box_append (private->footer, g_object_new (GTK_TYPE_BOX, "hexpand", TRUE, NULL));
  add_button (self, _ ("Done"), "suggested-action", G_CALLBACK (imm_popover_form_confirm));
  private->is_touched = FALSE;
  imm_pop_up (GTK_POPOVER (self), anchor, NULL);
  if (private->first_field)
    gtk_widget_grab_focus (private->first_field);
}

void
imm_popover_form_add (ImmPopoverForm *self, const char *label, GtkWidget *widget)
{
  if (label)
    gtk_box_append (PRIVATE (self)->rows,
                    GTK_WIDGET (imm_text_label_new (label, "caption-heading")));
  gtk_box_append (PRIVATE (self)->rows, widget);
}

void
imm_popover_form_touch (ImmPopoverForm *self)
{
  PRIVATE (self)->is_touched = TRUE;
}

/* Takes the text over, for the place that the control stands for. */
static void
store (ImmPopoverForm *self, gpointer control, char *text)
{
  char **place = g_object_get_data (control, TEXT_KEY);

  g_free (*place);
  *place = g_strstrip (text);
  imm_popover_form_touch (self);
}

static void
on_entry_changed (ImmPopoverForm *self, GtkEditable *entry)
{
  store (self, entry, g_strdup (gtk_editable_get_text (entry)));
}

GtkWidget *
imm_popover_form_make_entry (ImmPopoverForm *self, const char *label, char **text,
                             const char *placeholder)
{
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "text", *text ? *text : "", "placeholder-text",
                                   placeholder, NULL);

  imm_widget_set_label (entry, label);
  g_object_set_data (G_OBJECT (entry), TEXT_KEY, text);
  g_signal_connect_swapped (entry, "changed", G_CALLBACK (on_entry_changed), self);
  g_signal_connect_swapped (entry, "activate", G_CALLBACK (imm_popover_form_confirm), self);
  if (!PRIVATE (self)->first_field)
    PRIVATE (self)->first_field = entry;
  return entry;
}

static void
on_code_changed (ImmPopoverForm *self, GtkTextBuffer *buffer)
{
  char *code;

  g_object_get (buffer, "text", &code, NULL);
  store (self, buffer, code);
}

void
imm_popover_form_add_code (ImmPopoverForm *self, const char *label, char **text)
{
  GtkWidget *view = g_object_new (GTK_SOURCE_TYPE_VIEW, "monospace", TRUE, "auto-indent", TRUE,
                                  "accepts-tab", FALSE, "left-margin", 6, "top-margin", 6, NULL);
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (GTK_TEXT_VIEW (view));
  GtkScrolledWindow *scroller =
      g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", view, "has-frame", TRUE, "width-request",
                    620, "height-request", 200, NULL);

  imm_source_buffer_style (GTK_SOURCE_BUFFER (buffer));
  imm_scrollbars_keep_allocated (scroller);
  imm_widget_set_label (view, label);
  gtk_text_buffer_set_text (buffer, *text ? *text : "", -1);
  g_object_set_data (G_OBJECT (buffer), TEXT_KEY, text);
  g_signal_connect_object (buffer, "changed", G_CALLBACK (on_code_changed), self,
                           G_CONNECT_SWAPPED);
  imm_popover_form_add (self, label, GTK_WIDGET (scroller));
  PRIVATE (self)->first_field = view;
}

GtkWidget *
imm_button_grid_new (void)
{
  return g_object_new (GTK_TYPE_GRID, "row-spacing", 3, "column-spacing", 3, "column-homogeneous",
                       TRUE, NULL);
}

void
imm_button_grid_add (GtkWidget *grid, GtkWidget *button, int n_columns)
{
  GtkWidget *first = gtk_widget_get_first_child (grid);
  int position = 0;

  for (GtkWidget *child = first; child; child = gtk_widget_get_next_sibling (child))
    position++;
  if (first && GTK_IS_TOGGLE_BUTTON (button))
    gtk_toggle_button_set_group (GTK_TOGGLE_BUTTON (button), GTK_TOGGLE_BUTTON (first));
  gtk_grid_attach (GTK_GRID (grid), button, position % n_columns, position / n_columns, 1, 1);
}

static void
on_choice_clicked (ImmPopoverForm *self, GObject *button)
{
  store (self, button, g_strdup (g_object_get_data (button, VALUE_KEY)));
}

void
imm_popover_form_add_choices (ImmPopoverForm *self, const char *label, char **text,
                              const char *const *values,
                              const char *(*describe) (const char *value))
{
  GtkWidget *grid = imm_button_grid_new ();
  gboolean are_signs = describe && g_utf8_strlen (describe (values[0]), -1) == 1;

  for (const char *const *value = values; *value; value++) {
    GtkWidget *button = gtk_toggle_button_new_with_label (describe ? describe (*value) : *value);

    imm_button_grid_add (grid, button, are_signs ? 6 : 3);
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (button),
                                  g_str_equal (*value, *text ? *text : ""));
    g_object_set_data (G_OBJECT (button), TEXT_KEY, text);
    g_object_set_data_full (G_OBJECT (button), VALUE_KEY, g_strdup (*value), g_free);
    g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_choice_clicked), self);
  }
  imm_popover_form_add (self, label, grid);
}
