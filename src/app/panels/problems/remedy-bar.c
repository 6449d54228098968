/* A strip under the diagram that tells of a slip which gives wrong numbers, and offers to mend it.
 * Once the user has said that it is meant, it is not mentioned again. */
#include <glib/gi18n.h>

#include "app/editors/remedy-button.h"
#include "app/widgets/helpers.h"
#include "app/workbench/panel.h"

#define IMM_TYPE_REMEDY_BAR (imm_remedy_bar_get_type ())
G_DECLARE_FINAL_TYPE (ImmRemedyBar, imm_remedy_bar, IMM, REMEDY_BAR, AdwBin)

struct _ImmRemedyBar {
  AdwBin parent_instance;
  ImmWorkbench *workbench;
  GHashTable *dismissed; /* the messages */
  char *message;
};

G_DEFINE_FINAL_TYPE (ImmRemedyBar, imm_remedy_bar, ADW_TYPE_BIN)

static void update (ImmRemedyBar *self);

static void
on_dismissed (ImmRemedyBar *self)
{
  g_hash_table_add (self->dismissed, g_steal_pointer (&self->message));
  update (self);
}

/* Takes the message. FALSE if that has been dismissed. */
static gboolean
offer (ImmRemedyBar *self, const ImmRemedy *remedy, char *message)
{
  g_free (self->message);
  self->message = message;
  if (g_hash_table_contains (self->dismissed, message))
    return FALSE;

  GtkBox *box = g_object_new (GTK_TYPE_BOX, "spacing", 9, NULL);
  GtkLabel *label = imm_text_label_new (message, "");
  GtkWidget *mend = imm_remedy_button_new (self->workbench, remedy);
  GtkWidget *keep = imm_icon_button_new ("window-close-symbolic", _ ("Keep It as It Is"), NULL);

  g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, "lines", 3,
                "ellipsize", PANGO_ELLIPSIZE_END, "tooltip-text", message, NULL);
  gtk_widget_set_valign (keep, GTK_ALIGN_CENTER);
  g_signal_connect_swapped (keep, "clicked", G_CALLBACK (on_dismissed), self);
  gtk_box_append (box, gtk_image_new_from_icon_name ("dialog-warning-symbolic"));
  gtk_box_append (box, GTK_WIDGET (label));
  gtk_box_append (box, mend);
  gtk_box_append (box, keep);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (box));
  return TRUE;
}

static gboolean
offer_for_draws (ImmRemedyBar *self, const ImmProgram *program)
{
  const GPtrArray *problems = imm_document_get_diagnostics (self->workbench->document)->items;

  for (guint i = 0; i < problems->len; i++) {
    ImmRemedy remedy =
        imm_remedy_for_warning (program, ((const ImmDiagnostic *) problems->pdata[i])->span);

    if (remedy.kind != IMM_REMEDY_NONE &&
        offer (self, &remedy,
               g_strdup_printf (_ ("%s.%s is drawn once, before the run, and then stays the same."),
                                remedy.step->node->name,
                                remedy.step->calls->model->parameters[remedy.parameter].name)))
      return TRUE;
  }
  return FALSE;
}

static gboolean
offer_for_copies (ImmRemedyBar *self, const ImmProgram *program)
{
  g_autoptr (GArray) remedies = imm_list_copied_jobs (program);

  for (guint i = 0; i < remedies->len; i++) {
    const ImmRemedy *remedy = &g_array_index (remedies, ImmRemedy, i);
    g_autofree char *source = imm_remedy_spell_source (remedy);

    if (offer (
            self, remedy,
            g_strdup_printf (_ ("Each server gets a copy of every job from %s, so more jobs come "
                                "out than went in. A Dealer gives each job to one."),
                             source)))
      return TRUE;
  }
  return FALSE;
}

/* The text view has its own way to show a warning. */
static void
update (ImmRemedyBar *self)
{
  const ImmProgram *program = imm_document_get_latest_program (self->workbench->document);
  g_autofree char *view = NULL;

  g_object_get (self->workbench->shell, "view", &view, NULL);
  gtk_widget_set_visible (GTK_WIDGET (self),
                          program != NULL &&
                              ((g_strcmp0 (view, "text") != 0 && offer_for_draws (self, program)) ||
                               offer_for_copies (self, program)));
}

static void
imm_remedy_bar_finalize (GObject *object)
{
  ImmRemedyBar *self = IMM_REMEDY_BAR (object);

  g_hash_table_unref (self->dismissed);
  g_free (self->message);
  G_OBJECT_CLASS (imm_remedy_bar_parent_class)->finalize (object);
}

static void
imm_remedy_bar_class_init (ImmRemedyBarClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_remedy_bar_finalize;
}

static void
imm_remedy_bar_init (ImmRemedyBar *self)
{
  self->dismissed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  ImmRemedyBar *self = g_object_new (IMM_TYPE_REMEDY_BAR, "visible", FALSE, "css-classes",
                                     (const char *[]){ "problem-bar", "mild", NULL }, NULL);

  self->workbench = workbench;
  g_signal_connect_object (workbench->document, "diagnostics-changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->shell, "notify::view", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

const ImmPanel imm_remedy_bar_panel = { "remedy-bar", .create = create };
