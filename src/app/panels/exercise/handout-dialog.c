#include "app/panels/exercise/handout-dialog.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/editors/apply-edit.h"
#include "app/panels/exercise/prose.h"
#include "app/widgets/file-chooser.h"
#include "app/widgets/helpers.h"
#include "base/output-file.h"
#include "config.h"
#include "edit/exercise/handout.h"
#include "edit/nodes.h"
#include "lang/exercise.h"

#define MOST_ROWS 300

#define IMM_TYPE_HANDOUT_DIALOG (imm_handout_dialog_get_type ())
G_DECLARE_FINAL_TYPE (ImmHandoutDialog, imm_handout_dialog, IMM, HANDOUT_DIALOG, AdwWindow)

/* A check button for each node, among headings. */
typedef struct {
  GPtrArray *nodes;
  GPtrArray *buttons;
} Picks;

struct _ImmHandoutDialog {
  AdwWindow parent_instance;
  GtkEditable *title;
  GtkTextBuffer *task;
  GtkTextBuffer *hints;
  GtkWidget *no_checks;
  GtkBox *check_list;
  GtkCheckButton *predicts_root;
  GtkBox *prediction_list;
  GtkBox *part_list;
  GtkLabel *refusal;

  ImmProgram *program;
  Picks checks;
  Picks predictions;
  Picks parts;
  char *text; /* of the copy, while its name is being chosen */
};

G_DEFINE_FINAL_TYPE (ImmHandoutDialog, imm_handout_dialog, ADW_TYPE_WINDOW)

static void
offer (Picks *picks, GtkBox *list, const ImmNode *node, const char *text, gboolean is_picked)
{
  GtkWidget *button, *label;

  if (picks->nodes->len >= MOST_ROWS)
    return;
  label = GTK_WIDGET (imm_text_label_new (
      text, node->kind == IMM_NODE_TEST || node->kind == IMM_NODE_PROPERTY ? "" : "monospace"));
  g_object_set (label, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, "hexpand", TRUE,
                NULL);
  button = g_object_new (GTK_TYPE_CHECK_BUTTON, "child", label, "active", is_picked, NULL);
  imm_widget_set_label (button, text);
  gtk_box_append (list, button);
  g_ptr_array_add (picks->nodes, (ImmNode *) node);
  g_ptr_array_add (picks->buttons, button);
}

static GPtrArray *
list_picked (const Picks *picks)
{
  GPtrArray *picked = g_ptr_array_new ();

  for (guint i = 0; i < picks->nodes->len; i++)
    if (gtk_check_button_get_active (picks->buttons->pdata[i]))
      g_ptr_array_add (picked, picks->nodes->pdata[i]);
  return picked;
}

static void
offer_checks (ImmHandoutDialog *self)
{
  g_autoptr (GPtrArray) nodes = imm_handout_list_checks (self->program);

  for (guint i = 0; i < nodes->len; i++) {
    const ImmNode *node = nodes->pdata[i];
    g_autofree char *run = g_strdup_printf (_ ("In the run of “%s”"), node->name);

    offer (&self->checks, self->check_list, node, node->name, TRUE);
    if (node->kind == IMM_NODE_TEST && !(node->flags & IMM_FLAG_PREDICT))
      offer (&self->predictions, self->prediction_list, node, run, FALSE);
  }
  gtk_widget_set_visible (self->no_checks, nodes->len == 0);
}

static void
offer_parts (ImmHandoutDialog *self)
{
  g_autoptr (GPtrArray) nodes = imm_handout_list_parts (self->program);
  const ImmNode *model = NULL;

  for (guint i = 0; i < MIN (nodes->len, MOST_ROWS); i++) {
    const ImmNode *node = nodes->pdata[i];
    const char *start = node->span.source->text + node->span.start;
    gsize length = MIN (strcspn (start, "{@\n"), node->span.end - node->span.start);
    g_autofree char *line = g_strchomp (g_strndup (start, length));

    if (imm_node_get_declaration (node) != model) {
      model = imm_node_get_declaration (node);
      gtk_box_append (self->part_list, imm_prose_new (model->name, "caption-heading"));
    }
    offer (&self->parts, self->part_list, node, line, FALSE);
  }
}

static void
recall_exercise (ImmHandoutDialog *self, const ImmExercise *exercise)
{
  g_autofree char *task = g_strjoinv ("\n\n", (GStrv) exercise->task);
  g_autofree char *hints = g_strjoinv ("\n", (GStrv) exercise->hints);

  gtk_editable_set_text (self->title, exercise->node->name);
  gtk_text_buffer_set_text (self->task, task, -1);
  gtk_text_buffer_set_text (self->hints, hints, -1);
}

static void
refuse (ImmHandoutDialog *self, const GError *error)
{
  gtk_label_set_text (self->refusal, error->message);
  gtk_widget_show (GTK_WIDGET (self->refusal));
}

static void
on_name_chosen (GtkWidget *owner, const char *path)
{
  ImmHandoutDialog *self = IMM_HANDOUT_DIALOG (owner);
  g_autoptr (GError) error = NULL;

  if (!imm_output_write (path, IMM_OUTPUT_MODEL, self->text, -1, &error)) {
    refuse (self, error);
    return;
  }
  gtk_window_destroy (GTK_WINDOW (self));
  g_action_group_activate_action (G_ACTION_GROUP (g_application_get_default ()), "open-file",
                                  g_variant_new_bytestring (path));
}

static char *
read_buffer (GtkTextBuffer *buffer)
{
  char *text;

  g_object_get (buffer, "text", &text, NULL);
  return text;
}

static void
on_save (ImmHandoutDialog *self)
{
  static const ImmFileKind kinds[] = { { N_ ("DEVS Models"), "devs" }, { NULL, NULL } };
  g_autofree char *task = read_buffer (self->task), *hints = read_buffer (self->hints);
  g_autoptr (GPtrArray) checks = list_picked (&self->checks);
  g_autoptr (GPtrArray) predictions = list_picked (&self->predictions);
  g_autoptr (GPtrArray) parts = list_picked (&self->parts);
  g_autoptr (GError) error = NULL;
  ImmHandout handout = { gtk_editable_get_text (self->title),
                         task,
                         hints,
                         checks,
                         parts,
                         predictions,
                         gtk_check_button_get_active (self->predicts_root) };

  g_free (self->text);
  self->text = imm_handout_write (&handout, self->program, &error);
  if (self->text)
    imm_choose_file_to_save (GTK_WIDGET (self), _ ("Save the Student’s Copy"), _ ("exercise.devs"),
                             kinds, on_name_chosen);
  else
    refuse (self, error);
}

static void
on_discarding_answered (GtkWindow *self, const char *response)
{
  if (g_str_equal (response, "discard"))
    gtk_window_destroy (self);
}

static gboolean
imm_handout_dialog_close_request (GtkWindow *window)
{
  AdwMessageDialog *dialog;

  if (gtk_text_buffer_get_char_count (IMM_HANDOUT_DIALOG (window)->task) == 0)
    return GDK_EVENT_PROPAGATE;
  dialog = imm_message_dialog_new (window, _ ("Discard the Exercise?"),
                                   _ ("The task that you have written is not saved."));
  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), "discard", _ ("_Discard"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_discarding_answered), window,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
  return GDK_EVENT_STOP;
}

static void
imm_handout_dialog_finalize (GObject *object)
{
  ImmHandoutDialog *self = IMM_HANDOUT_DIALOG (object);
  const Picks all[] = { self->checks, self->predictions, self->parts };

  for (guint i = 0; i < G_N_ELEMENTS (all); i++) {
    g_ptr_array_unref (all[i].nodes);
    g_ptr_array_unref (all[i].buttons);
  }
  imm_program_unref (self->program);
  g_free (self->text);
  G_OBJECT_CLASS (imm_handout_dialog_parent_class)->finalize (object);
}

static void
imm_handout_dialog_class_init (ImmHandoutDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_handout_dialog_finalize;
  GTK_WINDOW_CLASS (class)->close_request = imm_handout_dialog_close_request;
  gtk_widget_class_set_template_from_resource (widget_class, IMM_RESOURCE_PREFIX
                                               "/ui/exercise/handout-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmHandoutDialog, refusal);
  gtk_widget_class_bind_template_child (widget_class, ImmHandoutDialog, title);
  gtk_widget_class_bind_template_child (widget_class, ImmHandoutDialog, task);
  gtk_widget_class_bind_template_child (widget_class, ImmHandoutDialog, hints);
  gtk_widget_class_bind_template_child (widget_class, ImmHandoutDialog, no_checks);
  gtk_widget_class_bind_template_child (widget_class, ImmHandoutDialog, check_list);
  gtk_widget_class_bind_template_child (widget_class, ImmHandoutDialog, predicts_root);
  gtk_widget_class_bind_template_child (widget_class, ImmHandoutDialog, prediction_list);
  gtk_widget_class_bind_template_child (widget_class, ImmHandoutDialog, part_list);
  gtk_widget_class_bind_template_callback (widget_class, on_save);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
imm_handout_dialog_init (ImmHandoutDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->checks = (Picks){ g_ptr_array_new (), g_ptr_array_new () };
  self->predictions = (Picks){ g_ptr_array_new (), g_ptr_array_new () };
  self->parts = (Picks){ g_ptr_array_new (), g_ptr_array_new () };
}

void
imm_handout_dialog_present (ImmWorkbench *workbench)
{
  const char *path = imm_document_get_path (workbench->document);
  ImmHandoutDialog *self;

  imm_document_check (workbench->document);
  if (!imm_document_is_current (workbench->document)) {
    imm_report_blocking_error (workbench);
    return;
  }
  self = g_object_new (IMM_TYPE_HANDOUT_DIALOG, "transient-for",
                       imm_shell_get_window (workbench->shell), NULL);
  self->program = imm_program_ref (imm_document_get_program (workbench->document));
  if (path)
    imm_file_chooser_start_beside (path);
  if (self->program->exercise)
    recall_exercise (self, self->program->exercise);
  offer_checks (self);
  offer_parts (self);
  gtk_window_present (GTK_WINDOW (self));
  gtk_widget_grab_focus (GTK_WIDGET (self->title));
}
