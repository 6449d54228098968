#include "app/panels/atomic/form.h"

#include "app/editors/dashboard-menu.h"
#include "app/editors/member-dialog.h"
#include "app/widgets/field.h"
#include "app/widgets/helpers.h"
#include "app/widgets/long-text.h"
#include "edit/atomic/confluent.h"
#include "edit/names.h"
#include "edit/nodes.h"
#include "lang/ports.h"

#include <glib/gi18n.h>

#define SWATCH_SIZE 14
#define MAX_ROWS 200 /* in one list */

struct _ImmAtomicForm {
  GtkBox parent_instance;
  ImmWorkbench *workbench;
  ImmProgram *program;
  const ImmModel *model;
  gboolean editable;

  AdwEntryRow *name;
  GtkDropDown *confluent; /* by ImmConfluentRule */
  GtkListBox *lists[IMM_N_MEMBER_KINDS];
  GtkWidget *add_buttons[IMM_N_MEMBER_KINDS];
  GtkWidget *overflow_notes[IMM_N_MEMBER_KINDS];
  int lengths[IMM_N_MEMBER_KINDS];
};

G_DEFINE_FINAL_TYPE (ImmAtomicForm, imm_atomic_form, GTK_TYPE_BOX)

static const struct {
  const char *title;
  const char *add;
} sections[] = {
  [IMM_MEMBER_INPUT] = { N_ ("Input Ports"), N_ ("Add Input Port") },
  [IMM_MEMBER_OUTPUT] = { N_ ("Output Ports"), N_ ("Add Output Port") },
  [IMM_MEMBER_PHASE] = { N_ ("Phases"), N_ ("Add a Phase") },
  [IMM_MEMBER_STATE] = { N_ ("State Variables"), N_ ("Add State Variable") },
  [IMM_MEMBER_PARAMETER] = { N_ ("Parameters"), N_ ("Add Parameter") },
};

static void
on_row_activated (GtkListBox *list, GtkListBoxRow *row, ImmAtomicForm *self)
{
  for (ImmMemberKind kind = 0; kind < IMM_N_MEMBER_KINDS; kind++)
    if (self->lists[kind] == list)
      imm_member_dialog_present (self->workbench, self->model, kind,
                                 adw_preferences_row_get_title (ADW_PREFERENCES_ROW (row)));
}

static void
on_add_clicked (GtkWidget *button, ImmAtomicForm *self)
{
  for (ImmMemberKind kind = 0; kind < IMM_N_MEMBER_KINDS; kind++)
    if (self->add_buttons[kind] == button)
      imm_member_dialog_present (self->workbench, self->model, kind, NULL);
}

static gboolean
write_name (gpointer owner, const char *name)
{
  ImmAtomicForm *self = owner;
  gboolean is_named_root =
      g_strcmp0 (imm_runner_get_options (self->workbench->runner)->build.model_name,
                 self->model->node->name) == 0;
  g_autoptr (ImmPatch) patch = NULL;
  g_autoptr (GError) error = NULL;

  if (!imm_check_editable (self->workbench, self->model))
    return FALSE;
  patch = imm_edit_rename (self->program, self->model->node, name, &error);
  if (!imm_apply_or_report (self->workbench, patch, error))
    return FALSE;
  if (is_named_root)
    imm_runner_set_root (self->workbench->runner, name);
  return TRUE;
}

static void
on_confluent_chosen (ImmAtomicForm *self)
{
  ImmConfluentRule rule = gtk_drop_down_get_selected (self->confluent);
  g_autoptr (ImmPatch) patch = NULL;
  g_autoptr (GError) error = NULL;
  const ImmNode *code;

  if (rule == imm_model_get_confluent_rule (self->model))
    return;
  if (imm_check_editable (self->workbench, self->model)) {
    patch = imm_edit_set_confluent_rule (self->program, self->model, rule, &error);
    imm_apply_or_report (self->workbench, patch, error);
  }
  gtk_drop_down_set_selected (self->confluent, imm_model_get_confluent_rule (self->model));
  code = imm_model_node_find_block (self->model->node, "confluent");
  if (code != NULL && code->n_children > 0 && (rule == IMM_CONFLUENT_CODE || error != NULL))
    g_signal_emit_by_name (self, "show-code", &code->children[0]->span);
}

static void
draw_swatch (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer color)
{
  imm_set_color (cr, *(const ImmColor *) color);
  cairo_arc (cr, width / 2.0, height / 2.0, SWATCH_SIZE / 2.0, 0, 2 * G_PI);
  cairo_fill (cr);
}

static GtkWidget *
new_swatch (ImmAtomicForm *self, guint phase)
{
  GtkWidget *swatch = g_object_new (GTK_TYPE_DRAWING_AREA, "content-width", SWATCH_SIZE, NULL);
  ImmColor color =
      imm_theme_phase_color (imm_shell_get_theme (self->workbench->shell), self->model, phase);

  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (swatch), draw_swatch,
                                  g_memdup2 (&color, sizeof color), g_free);
  return swatch;
}

static char *
describe_member (const ImmNode *node, const ImmType *type, gboolean inherited)
{
  g_autofree char *value = node != NULL && type != NULL && imm_node_get_member (node) == NULL
                               ? imm_node_copy_text (imm_member_get_value (node))
                               : NULL;
  GString *text = g_string_new (type == &imm_type_none ? _ ("signal")
                                : type != NULL         ? type->name
                                                       : NULL);

  if (value != NULL)
    g_string_append_printf (text, " = %s", value);
  if (inherited)
    g_string_append_printf (text, " %s", _ ("(inherited)"));
  return g_string_free (text, FALSE);
}

/* Rows are reused, so that the focus stays where it is. */
static void
show_member (ImmAtomicForm *self, ImmMemberKind kind, const char *name, const ImmType *type)
{
  if (self->lengths[kind] == MAX_ROWS)
    return;

  const ImmNode *node = imm_member_find (self->model->node, kind, name);
  gboolean inherited = node == NULL && self->model->base != NULL;
  g_autofree char *description = describe_member (node, type, inherited);
  g_autofree char *shortened = imm_shorten_text (description);
  int position = self->lengths[kind]++;
  GtkListBoxRow *row = gtk_list_box_get_row_at_index (self->lists[kind], position);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8));
  g_autofree char *sized = kind <= IMM_MEMBER_OUTPUT
                               ? imm_port_spell_declared (imm_model_find_declared_port (
                                     self->model, name, kind == IMM_MEMBER_INPUT))
                               : NULL;
  GtkLabel *title = imm_text_label_new (sized != NULL ? sized : name, "");
  GtkLabel *detail = imm_text_label_new (shortened, "dim-label");

  if (row == NULL) {
    row = GTK_LIST_BOX_ROW (adw_preferences_row_new ());
    gtk_list_box_append (self->lists[kind], GTK_WIDGET (row));
  }
  if (kind == IMM_MEMBER_PHASE)
    gtk_box_append (box, new_swatch (self, (guint) position));
  g_object_set (title, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  g_object_set (detail, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 24, NULL);
  gtk_box_append (box, GTK_WIDGET (title));
  gtk_box_append (box, GTK_WIDGET (detail));
  gtk_widget_add_css_class (GTK_WIDGET (box), "member");
  g_object_set (row, "child", box, "title", name, "activatable", self->editable && !inherited,
                NULL);
  imm_widget_set_label (GTK_WIDGET (row), name);
  imm_dashboard_menu_attach (GTK_WIDGET (row), self->workbench,
                             imm_selection_get_shown_path (self->workbench->selection),
                             kind == IMM_MEMBER_PHASE ? "phase" : name);
}

static void
show_ports (ImmAtomicForm *self, ImmMemberKind kind)
{
  g_autoptr (GPtrArray) ports =
      imm_model_list_ports_as_declared (self->model, kind == IMM_MEMBER_INPUT);

  for (guint i = 0; i < ports->len; i++) {
    const ImmPort *port = ports->pdata[i];

    show_member (self, kind, port->name, port->type);
  }
}

void
imm_atomic_form_set_model (ImmAtomicForm *self, const ImmProgram *program, const ImmModel *model)
{
  ImmProgram *kept = imm_program_ref (program);

  g_clear_pointer (&self->program, imm_program_unref);
  self->program = kept;
  self->model = model;
  self->editable = imm_document_owns_span (self->workbench->document, model->node->span);
  imm_field_show (GTK_EDITABLE (self->name), model->node->name);
  gtk_editable_set_editable (GTK_EDITABLE (self->name), self->editable);

  gtk_drop_down_set_selected (self->confluent, imm_model_get_confluent_rule (model));
  gtk_widget_set_sensitive (GTK_WIDGET (self->confluent), self->editable);

  memset (self->lengths, 0, sizeof self->lengths);
  show_ports (self, IMM_MEMBER_INPUT);
  show_ports (self, IMM_MEMBER_OUTPUT);
  for (guint i = 0; i < model->atomic.phases->n_members; i++)
    show_member (self, IMM_MEMBER_PHASE, model->atomic.phases->members[i], NULL);
  for (guint i = 0; i < model->n_variables; i++)
    show_member (self, IMM_MEMBER_STATE, model->variables[i].name, model->variables[i].type);
  for (guint i = 0; i < model->n_declared_parameters; i++)
    show_member (self, IMM_MEMBER_PARAMETER, model->parameters[i].name, model->parameters[i].type);

  for (ImmMemberKind kind = 0; kind < IMM_N_MEMBER_KINDS; kind++) {
    GtkListBoxRow *row;

    while ((row = gtk_list_box_get_row_at_index (self->lists[kind], self->lengths[kind])) != NULL)
      gtk_list_box_remove (self->lists[kind], GTK_WIDGET (row));
    gtk_widget_set_visible (self->add_buttons[kind], self->editable);
    gtk_widget_set_visible (self->overflow_notes[kind], self->lengths[kind] == MAX_ROWS);
  }
}

static GtkListBox *
append_list (ImmAtomicForm *self, const char *label)
{
  GtkWidget *list = g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);

  gtk_widget_add_css_class (list, "boxed-list");
  imm_widget_set_label (list, label);
  gtk_box_append (GTK_BOX (self), list);
  return GTK_LIST_BOX (list);
}

static void
append_section (ImmAtomicForm *self, ImmMemberKind kind)
{
  GtkBox *heading =
      g_object_new (GTK_TYPE_BOX, "margin-top", kind > 0 ? 6 : 0, "height-request", 34, NULL);
  GtkWidget *title = GTK_WIDGET (imm_text_label_new (_ (sections[kind].title), "heading"));

  self->add_buttons[kind] = imm_icon_button_new ("list-add-symbolic", _ (sections[kind].add), NULL);
  gtk_widget_set_hexpand (title, TRUE);
  gtk_box_append (heading, title);
  gtk_box_append (heading, self->add_buttons[kind]);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (heading));
  self->lists[kind] = append_list (self, _ (sections[kind].title));
  self->overflow_notes[kind] =
      GTK_WIDGET (imm_text_label_new (_ ("Any others are in the Text view."), "caption dim-label"));
  gtk_box_append (GTK_BOX (self), self->overflow_notes[kind]);
  gtk_list_box_set_placeholder (self->lists[kind],
                                GTK_WIDGET (imm_text_label_new (_ ("None"), "dim-label member")));
  g_signal_connect (self->lists[kind], "row-activated", G_CALLBACK (on_row_activated), self);
  g_signal_connect (self->add_buttons[kind], "clicked", G_CALLBACK (on_add_clicked), self);
}

static void
append_confluent (ImmAtomicForm *self)
{
  const char *rules[] = { [IMM_CONFLUENT_INTERNAL_FIRST] = _ ("Internal transition first"),
                          [IMM_CONFLUENT_EXTERNAL_FIRST] = _ ("External transition first"),
                          [IMM_CONFLUENT_CODE] = _ ("As my code says"),
                          NULL };
  GtkLabel *title = imm_text_label_new (_ ("Input Just as the Time Is Up"), "heading");

  self->confluent = GTK_DROP_DOWN (gtk_drop_down_new_from_strings (rules));
  imm_widget_set_label (GTK_WIDGET (self->confluent), _ ("Confluent rule"));
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->confluent), _ ("Confluent rule"));
  g_object_set (title, "margin-top", 14, "margin-bottom", 8, NULL);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (title));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->confluent));
  g_signal_connect_object (self->confluent, "notify::selected", G_CALLBACK (on_confluent_chosen),
                           self, G_CONNECT_SWAPPED);
}

static void
imm_atomic_form_finalize (GObject *object)
{
  g_clear_object (&IMM_ATOMIC_FORM (object)->workbench);
  g_clear_pointer (&IMM_ATOMIC_FORM (object)->program, imm_program_unref);
  G_OBJECT_CLASS (imm_atomic_form_parent_class)->finalize (object);
}

static void
imm_atomic_form_class_init (ImmAtomicFormClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_atomic_form_finalize;
  g_signal_new ("show-code", IMM_TYPE_ATOMIC_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
imm_atomic_form_init (ImmAtomicForm *self)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "atomic-page");
  self->name = g_object_new (ADW_TYPE_ENTRY_ROW, "title", _ ("Model name"), NULL);
  imm_field_attach (GTK_EDITABLE (self->name), write_name, self);

  for (ImmMemberKind kind = 0; kind < IMM_N_MEMBER_KINDS; kind++)
    append_section (self, kind);
  append_confluent (self);
  gtk_list_box_append (append_list (self, _ ("Model")), GTK_WIDGET (self->name));
  gtk_widget_set_margin_top (gtk_widget_get_parent (GTK_WIDGET (self->name)), 18);
}

ImmAtomicForm *
imm_atomic_form_new (ImmWorkbench *workbench)
{
  ImmAtomicForm *self = g_object_new (IMM_TYPE_ATOMIC_FORM, NULL);

  self->workbench = g_object_ref (workbench);
  return self;
}
