#include "app/panels/experiments/experiment-form.h"

#include <glib/gi18n.h>

#include "app/editors/apply-edit.h"
#include "app/panels/experiments/clause-row.h"
#include "app/panels/experiments/pick-lists.h"
#include "app/widgets/field.h"
#include "config.h"
#include "edit/nodes.h"
#include "edit/study/experiments.h"

#define MOST_ROWS 100

/* The lines that an experiment has at most one of. Each entry in the template is named by its
 * keyword. */
static const struct {
  const char *keyword;
  const char *start;
} settings[] = {
  { "replications", "replications " },
  { "until", "until " },
  { "warmup", "warmup " },
  { "every", "every " },
  { "seed", "seed " },
  { "stop", "stop when " },
};

typedef struct {
  ImmExperimentForm *form;
  gsize index;
  GtkEditable *entry;
} Setting;

struct _ImmExperimentForm {
  GtkBox parent_instance;
  GtkBox *variations;
  GtkBox *measures;
  GtkBox *watches;
  GtkWidget *every_row;
  GtkLabel *replications_label;
  GtkCheckButton *has_precision;
  GtkEditable *precision;
  GtkEditable *title;
  GtkEditable *call;
  Setting settings[G_N_ELEMENTS (settings)];

  ImmWorkbench *workbench;
  const ImmStudy *study;
  GPtrArray *rows; /* ImmClauseRow, in the order of the text */
  gboolean is_showing;
};

G_DEFINE_FINAL_TYPE (ImmExperimentForm, imm_experiment_form, GTK_TYPE_BOX)

/* NULL, after telling why, unless the study is that of the text as it stands. */
static const ImmProgram *
begin_edit (ImmExperimentForm *self)
{
  ImmDocument *document = self->workbench->document;

  if (!imm_document_is_current (document))
    imm_document_check (document);
  if (imm_document_is_current (document) && self->study)
    return imm_document_get_program (document);
  imm_report_blocking_error (self->workbench);
  return NULL;
}

/* Takes over both. */
static gboolean
finish_edit (ImmExperimentForm *self, ImmPatch *made, GError **error)
{
  g_autoptr (ImmPatch) patch = made;
  g_autoptr (GError) owned = *error;

  return imm_apply_or_report (self->workbench, patch, owned);
}

static const ImmNode *
find_clause (ImmExperimentForm *self, const char *keyword)
{
  return imm_node_find_child (imm_study_get_clauses (self->study), IMM_NODE_CLAUSE, keyword);
}

static gboolean
write_setting (gpointer owner, const char *text)
{
  const Setting *setting = owner;
  ImmExperimentForm *self = setting->form;
  const ImmProgram *program = begin_edit (self);
  g_autofree char *line = *text ? g_strconcat (settings[setting->index].start, text, NULL) : NULL;
  GError *error = NULL;

  return program &&
         finish_edit (self,
                      imm_edit_set_study_line (program, self->study,
                                               find_clause (self, settings[setting->index].keyword),
                                               line, &error),
                      &error);
}

static gboolean
write_row (gpointer owner, guint position, const char *line)
{
  ImmExperimentForm *self = owner;
  const ImmProgram *program = begin_edit (self);
  const ImmNode *clauses = program ? imm_study_get_clauses (self->study) : NULL;
  GError *error = NULL;

  return program && position < clauses->n_children &&
         finish_edit (self,
                      imm_edit_set_study_line (program, self->study, clauses->children[position],
                                               line, &error),
                      &error);
}

static gboolean
write_title (gpointer owner, const char *text)
{
  ImmExperimentForm *self = owner;
  const ImmProgram *program = begin_edit (self);
  GError *error = NULL;

  return program &&
         finish_edit (self, imm_edit_set_study_title (program, self->study, text, &error), &error);
}

static gboolean
write_call (gpointer owner, const char *text)
{
  ImmExperimentForm *self = owner;
  const ImmProgram *program = begin_edit (self);
  GError *error = NULL;

  return program &&
         finish_edit (self, imm_edit_set_study_call (program, self->study, text, &error), &error);
}

/* With NULL it has none. */
static gboolean
write_precision (gpointer owner, const char *percent)
{
  ImmExperimentForm *self = owner;
  const ImmProgram *program = begin_edit (self);
  GError *error = NULL;

  return program &&
         finish_edit (self, imm_edit_set_precision (program, self->study, percent, &error), &error);
}

static void
on_precision_toggled (ImmExperimentForm *self)
{
  if (!self->is_showing && !write_precision (self, gtk_check_button_get_active (self->has_precision)
                                                       ? gtk_editable_get_text (self->precision)
                                                       : NULL))
    imm_experiment_form_show (self, self->workbench, self->study);
}

static void
on_add_variation (ImmExperimentForm *self, GtkWidget *button)
{
  if (begin_edit (self))
    imm_pick_variation (self->workbench, self->study, button);
}

static void
on_add_measure (ImmExperimentForm *self, GtkWidget *button)
{
  if (begin_edit (self))
    imm_pick_measure (self->workbench, self->study, FALSE, button);
}

static void
on_add_watch (ImmExperimentForm *self, GtkWidget *button)
{
  if (begin_edit (self))
    imm_pick_measure (self->workbench, self->study, TRUE, button);
}

static void
on_remove (ImmExperimentForm *self)
{
  const ImmProgram *program = begin_edit (self);
  GError *error = NULL;

  if (program)
    finish_edit (self, imm_edit_remove_study (program, self->study), &error);
}

/* NULL for a line that has a field of its own. */
static GtkBox *
find_section (ImmExperimentForm *self, const ImmNode *clause)
{
  if (g_str_equal (clause->name, "vary") || g_str_equal (clause->name, "choose"))
    return self->variations;
  if (g_str_equal (clause->name, "measure"))
    return self->measures;
  return g_str_equal (clause->name, "watch") ? self->watches : NULL;
}

static void
remove_rows (ImmExperimentForm *self, guint first)
{
  while (self->rows->len > first) {
    GtkWidget *row = g_ptr_array_steal_index (self->rows, self->rows->len - 1);

    imm_clause_row_detach (IMM_CLAUSE_ROW (row));
    gtk_box_remove (GTK_BOX (gtk_widget_get_parent (row)), row);
  }
}

/* Rows stay for as long as they fit, and with them the keyboard's focus. */
static void
show_rows (ImmExperimentForm *self)
{
  const ImmNode *clauses = imm_study_get_clauses (self->study);
  guint n_rows = 0;

  for (guint i = 0; i < clauses->n_children && n_rows < MOST_ROWS; i++) {
    const ImmNode *clause = clauses->children[i];

    if (!find_section (self, clause))
      continue;
    if (n_rows < self->rows->len && !imm_clause_row_fits (self->rows->pdata[n_rows], clause))
      remove_rows (self, n_rows);
    if (n_rows == self->rows->len) {
      g_ptr_array_add (self->rows, imm_clause_row_new (clause, write_row, self));
      gtk_box_append (find_section (self, clause), self->rows->pdata[n_rows]);
    }
    imm_clause_row_show (self->rows->pdata[n_rows++], clause, i);
  }
  remove_rows (self, n_rows);
}

static void
show_node (GtkEditable *entry, const ImmNode *node)
{
  g_autofree char *text = imm_node_copy_text (node);

  imm_field_show (entry, text ? text : "");
}

void
imm_experiment_form_show (ImmExperimentForm *self, ImmWorkbench *workbench, const ImmStudy *study)
{
  g_autofree char *percent = study ? imm_study_spell_precision (study) : NULL;

  self->workbench = workbench;
  self->study = study;
  if (!study)
    return;
  self->is_showing = TRUE;
  show_rows (self);
  for (gsize i = 0; i < G_N_ELEMENTS (settings); i++) {
    const ImmNode *clause = find_clause (self, settings[i].keyword);

    show_node (self->settings[i].entry, clause ? clause->children[0] : NULL);
  }
  imm_field_show (self->title, study->name);
  show_node (self->call, study->node->children[0]);
  imm_field_show (self->precision, percent ? percent : "5");
  gtk_check_button_set_active (self->has_precision, percent != NULL);
  gtk_label_set_text (self->replications_label,
                      percent ? _ ("Replications, at most") : _ ("Replications"));
  gtk_widget_set_visible (self->every_row, find_clause (self, "watch") != NULL);
  self->is_showing = FALSE;
}

static void
imm_experiment_form_dispose (GObject *object)
{
  ImmExperimentForm *self = IMM_EXPERIMENT_FORM (object);

  if (self->rows) {
    remove_rows (self, 0);
    for (gsize i = 0; i < G_N_ELEMENTS (settings); i++)
      imm_field_detach (self->settings[i].entry);
    imm_field_detach (self->precision);
    imm_field_detach (self->title);
    imm_field_detach (self->call);
  }
  g_clear_pointer (&self->rows, g_ptr_array_unref);
  G_OBJECT_CLASS (imm_experiment_form_parent_class)->dispose (object);
}

static void
imm_experiment_form_class_init (ImmExperimentFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_experiment_form_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/experiments/form.ui");
  for (gsize i = 0; i < G_N_ELEMENTS (settings); i++)
    gtk_widget_class_bind_template_child_full (widget_class, settings[i].keyword, FALSE, 0);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentForm, variations);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentForm, measures);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentForm, watches);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentForm, every_row);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentForm, replications_label);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentForm, has_precision);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentForm, precision);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentForm, title);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentForm, call);
  gtk_widget_class_bind_template_callback (widget_class, on_precision_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_add_variation);
  gtk_widget_class_bind_template_callback (widget_class, on_add_measure);
  gtk_widget_class_bind_template_callback (widget_class, on_add_watch);
  gtk_widget_class_bind_template_callback (widget_class, on_remove);
}

static void
imm_experiment_form_init (ImmExperimentForm *self)
{
  self->rows = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  for (gsize i = 0; i < G_N_ELEMENTS (settings); i++) {
    GObject *entry = gtk_widget_get_template_child (GTK_WIDGET (self), IMM_TYPE_EXPERIMENT_FORM,
                                                    settings[i].keyword);

    self->settings[i] = (Setting){ self, i, GTK_EDITABLE (entry) };
    imm_field_attach (GTK_EDITABLE (entry), write_setting, &self->settings[i]);
  }
  imm_field_attach (self->precision, write_precision, self);
  imm_field_attach (self->title, write_title, self);
  imm_field_attach (self->call, write_call, self);
}
