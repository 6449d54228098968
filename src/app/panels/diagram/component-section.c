/* A component's name, type and parameters. The root's parameters are settings of the run, and leave
 * the text alone. */
#include "app/editors/dashboard-menu.h"
#include "app/editors/member-dialog.h"
#include "app/editors/type-library.h"
#include "app/panels/diagram/argument-controls.h"
#include "app/panels/diagram/popovers.h"
#include "app/panels/diagram/section.h"
#include "app/widgets/long-text.h"
#include "app/workbench/panel.h"
#include "edit/nodes.h"

#include <glib/gi18n.h>
#include <string.h>

static gboolean
is_root (const ImmInstance *instance)
{
  return imm_instance_get_parent (instance) == NULL;
}

static char *
read_name (ImmWorkbench *workbench, const ImmInstance *subject, guint index)
{
  return g_strdup (is_root (subject) ? subject->model->node->name : subject->origin->name);
}

static void
write_name (ImmWorkbench *workbench, const ImmInstance *subject, guint index, const char *text)
{
  g_autofree char *path = imm_instance_get_path (subject);
  g_autoptr (GError) error = NULL;

  if (!imm_rename_component (workbench, path, text, &error))
    imm_report_refusal (workbench, error);
}

static char *
read_argument (ImmWorkbench *workbench, const ImmInstance *subject, guint index)
{
  const ImmBuildOptions *options = &imm_runner_get_options (workbench->runner)->build;
  const ImmModelCall *call = is_root (subject) ? options->call : subject->origin->call;
  const ImmNode *argument =
      call != NULL && call->model == subject->model ? imm_call_find_argument (call, index) : NULL;
  const char *const *settings = is_root (subject) ? options->settings : NULL;
  g_autofree char *prefix = g_strconcat (subject->model->parameters[index].name, "=", NULL);
  for (guint i = 0; settings != NULL && settings[i] != NULL; i++)
    if (g_str_has_prefix (settings[i], prefix))
      return g_strdup (settings[i] + strlen (prefix));
  return argument != NULL ? imm_span_copy_text (argument->span) : g_strdup ("");
}

static void
write_argument (ImmWorkbench *workbench, const ImmInstance *subject, guint index, const char *text)
{
  const char *value = text[0] != '\0' ? text : NULL;
  g_autofree char *name = g_strdup (subject->model->parameters[index].name);
  g_auto (ImmEditing) editing = { 0 };
  g_autofree char *setting = imm_offers_name_member (subject, name);

  if (is_root (subject))
    imm_runner_set_parameter (workbench->runner, name, value);
  else if (imm_editing_begin (&editing, workbench, imm_instance_get_parent (subject)) &&
           imm_editing_commit (&editing,
                               imm_edit_set_argument (&editing.edit, subject->origin->call, index,
                                                      value, &editing.error)))
    /* What a control has set would hide the new argument. */
    imm_runner_set_parameter (workbench->runner, setting, NULL);
}

static char *
read_type_argument (ImmWorkbench *workbench, const ImmInstance *subject, guint index)
{
  const ImmNode *given = subject->origin->call->node->children[0];

  return index < given->n_children ? imm_span_copy_text (given->children[index]->span)
                                   : g_strdup ("");
}

static void
write_type_argument (ImmWorkbench *workbench, const ImmInstance *subject, guint index,
                     const char *text)
{
  g_auto (ImmEditing) editing = { 0 };

  if (imm_editing_begin (&editing, workbench, imm_instance_get_parent (subject)))
    imm_editing_commit (&editing,
                        imm_edit_set_type_argument (&editing.edit, subject->origin->call, index,
                                                    text[0] != '\0' ? text : NULL, &editing.error));
}

static void
add_type_arguments (ImmDiagramSection *section, GtkGrid *grid, const ImmModel *model)
{
  static const ImmFieldKind kind = { read_type_argument, write_type_argument };
  const ImmNode *parameters = model->node->kind != IMM_NODE_EMPTY
                                  ? model->node->children[IMM_MODEL_NODE_TYPE_PARAMETERS]
                                  : NULL;

  for (guint i = 0; parameters != NULL && i < parameters->n_children; i++) {
    g_autofree char *fallback = imm_node_copy_text (parameters->children[i]->children[0]);
    /* Translators: the name of a type parameter, such as T. */
    g_autofree char *name = g_strdup_printf (_ ("Type %s"), parameters->children[i]->name);
    GtkWidget *field = imm_diagram_section_new_field (section, &kind, i, name, fallback);

    gtk_widget_set_tooltip_text (
        field, _ ("The type of the values that it works with, such as int, real or Job"));
    imm_grid_append (grid, imm_section_label_new (name, NULL), field, NULL);
  }
}

/* Whether the parameters themselves can be edited here, and not only their values. */
static gboolean
declares_parameters (ImmWorkbench *workbench, const ImmInstance *subject)
{
  return subject->model->kind != IMM_MODEL_ATOMIC &&
         subject == imm_selection_get_shown (workbench->selection) &&
         imm_document_owns_span (workbench->document, subject->model->node->span);
}

static void
on_declare_clicked (GObject *button, ImmDiagramSection *section)
{
  const ImmInstance *subject = imm_diagram_section_get_subject (section);

  if (subject != NULL)
    imm_member_dialog_present (imm_diagram_section_get_workbench (section), subject->model,
                               IMM_MEMBER_PARAMETER, g_object_get_data (button, "parameter"));
}

/* With no name, it adds a parameter. */
static GtkWidget *
new_declare_button (ImmDiagramSection *section, const char *name)
{
  g_autofree char *tooltip = name != NULL ? g_strdup_printf (_ ("Edit Parameter %s"), name)
                                          : g_strdup (_ ("Add Parameter"));
  GtkWidget *button = imm_icon_button_new (
      name != NULL ? "document-edit-symbolic" : "list-add-symbolic", tooltip, NULL);

  g_object_set_data_full (G_OBJECT (button), "parameter", g_strdup (name), g_free);
  g_signal_connect (button, "clicked", G_CALLBACK (on_declare_clicked), section);
  return button;
}

static void
on_type_picked (GtkWidget *anchor, const char *path, const char *id)
{
  GtkWidget *section = gtk_widget_get_ancestor (anchor, IMM_TYPE_DIAGRAM_SECTION);

  imm_change_type (imm_diagram_section_get_workbench (IMM_DIAGRAM_SECTION (section)), path, id);
}

static void
on_type_clicked (GtkWidget *button, ImmDiagramSection *section)
{
  const ImmInstance *subject = imm_diagram_section_get_subject (section);
  const ImmTree *tree = imm_runner_get_tree (imm_diagram_section_get_workbench (section)->runner);
  g_autofree char *path = imm_instance_get_path (subject);

  imm_library_fill (imm_pop_up_picker (button, NULL, _ ("Choose a type"), on_type_picked, path),
                    imm_tree_get_program (tree), imm_instance_get_parent (subject)->model);
}

static GtkWidget *
new_type_button (ImmDiagramSection *section, const ImmModel *model)
{
  GtkWidget *button = gtk_button_new ();
  GtkWidget *content = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *label = imm_section_label_new (
      model->node->kind == IMM_NODE_EMPTY ? _ ("None yet") : model->node->name, "body");

  g_object_set (label, "hexpand", TRUE, "width-chars", 4, NULL);
  gtk_box_append (GTK_BOX (content), label);
  gtk_box_append (GTK_BOX (content), gtk_image_new_from_icon_name ("pan-down-symbolic"));
  gtk_button_set_child (GTK_BUTTON (button), content);
  gtk_widget_set_tooltip_text (button, _ ("Change Type"));
  imm_widget_set_label (button, _ ("Change Type"));
  g_signal_connect (button, "clicked", G_CALLBACK (on_type_clicked), section);
  return button;
}

static char *
copy_shortened (const ImmNode *node)
{
  g_autofree char *text = imm_span_copy_text (node->span);

  return imm_shorten_text (text);
}

/* What a control has made of the parameter, if its field does not show that. */
static const char *
find_present_value (ImmRunner *runner, const char *name)
{
  const ImmFrame *frame = imm_runner_get_frame (runner);
  const char *const *settings = imm_runner_get_options (runner)->build.settings;
  gsize length = strlen (name);

  for (guint i = frame->n_changes; i-- > 0;)
    if (frame->changes[i].time <= frame->now &&
        g_str_equal (frame->changes[i].parameter.name, name))
      return frame->changes[i].parameter.value;
  for (; strchr (name, '.') != NULL && settings != NULL && *settings != NULL; settings++)
    if (g_str_has_prefix (*settings, name) && (*settings)[length] == '=')
      return *settings + length + 1;
  return NULL;
}

static void
show_present_value (ImmRunner *runner, GtkLabel *label)
{
  const char *value =
      find_present_value (runner, g_object_get_data (G_OBJECT (label), "parameter"));
  /* Translators: the value that a parameter has been changed to. */
  g_autofree char *text = value != NULL ? g_strdup_printf (_ ("now %s"), value) : g_strdup ("");

  if (!g_str_equal (text, gtk_label_get_text (label)))
    gtk_label_set_text (label, text);
  gtk_widget_set_visible (GTK_WIDGET (label), value != NULL);
}

static GtkWidget *
add_present_value (GtkWidget *field, ImmRunner *runner, const ImmInstance *subject,
                   const char *name)
{
  /* A list leaves no room beside it. */
  GtkWidget *box = gtk_box_new (
      GTK_IS_DROP_DOWN (field) ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *label = imm_section_label_new ("", "accent");

  g_object_set_data_full (G_OBJECT (label), "parameter", imm_offers_name_member (subject, name),
                          g_free);
  g_signal_connect_object (runner, "frame", G_CALLBACK (show_present_value), label, 0);
  show_present_value (runner, GTK_LABEL (label));
  gtk_box_append (GTK_BOX (box), field);
  gtk_box_append (GTK_BOX (box), label);
  return box;
}

static ImmArgumentControl
choose_control (ImmWorkbench *workbench, const ImmInstance *subject, guint index)
{
  g_autofree char *text = read_argument (workbench, subject, index);

  return imm_argument_choose_control (&subject->model->parameters[index], text);
}

static GtkWidget *
new_control (ImmDiagramSection *section, ImmArgumentControl control, const ImmParameter *parameter,
             guint index)
{
  static const ImmFieldKind kind = { read_argument, write_argument };
  const ImmNode *fallback = parameter->node->children[1];
  g_autofree char *placeholder = fallback != NULL ? copy_shortened (fallback) : NULL;

  switch (control) {
  case IMM_CONTROL_SWITCH:
    return imm_argument_switch_new (section, &kind, parameter, index);
  case IMM_CONTROL_LIST:
    return imm_argument_list_new (section, &kind, parameter, index);
  case IMM_CONTROL_DISTRIBUTION:
    return imm_distribution_list_new (section, &kind, parameter, index);
  default:
    return imm_diagram_section_new_field (section, &kind, index, parameter->name, placeholder);
  }
}

static void
add_parameter (ImmDiagramSection *section, GtkGrid *grid, const ImmInstance *subject, guint index)
{
  const ImmParameter *parameter = &subject->model->parameters[index];
  ImmWorkbench *workbench = imm_diagram_section_get_workbench (section);
  g_autofree char *path = imm_instance_get_path (subject);
  ImmArgumentControl control = choose_control (workbench, subject, index);
  g_autofree char *declaration = copy_shortened (parameter->node);
  GtkWidget *label = imm_section_label_new (parameter->name, NULL);
  GtkWidget *field = new_control (section, control, parameter, index);

  gtk_widget_set_tooltip_text (label, declaration);
  gtk_widget_set_tooltip_text (field, declaration);
  imm_dashboard_menu_attach (label, workbench, path, parameter->name);
  imm_dashboard_menu_attach (field, workbench, path, parameter->name);
  imm_grid_append (
      grid, label, add_present_value (field, workbench->runner, subject, parameter->name),
      declares_parameters (workbench, subject) ? new_declare_button (section, parameter->name)
                                               : NULL,
      NULL);
  if (control == IMM_CONTROL_DISTRIBUTION)
    imm_distribution_list_append_rows (field, grid);
}

static void
append_heading (GtkGrid *grid, GtkWidget *heading)
{
  if (gtk_widget_get_first_child (GTK_WIDGET (grid)) != NULL)
    gtk_widget_set_margin_top (heading, 12);
  imm_grid_append (grid, heading, NULL);
}

static void
add_name_and_type (ImmDiagramSection *section, GtkGrid *grid, const ImmInstance *subject)
{
  static const ImmFieldKind name = { read_name, write_name };

  append_heading (
      grid, imm_section_label_new (is_root (subject) ? _ ("Model") : _ ("Component"), "heading"));
  imm_grid_append (grid, imm_section_label_new (_ ("Name"), NULL),
                   imm_diagram_section_new_field (section, &name, 0, _ ("Name"), NULL), NULL);
  if (!is_root (subject)) {
    imm_grid_append (grid, imm_section_label_new (_ ("Type"), NULL),
                     new_type_button (section, subject->model), NULL);
    add_type_arguments (section, grid, subject->model);
  }
}

static void
add_parameters (ImmDiagramSection *section, GtkGrid *grid, const ImmInstance *subject)
{
  const ImmModel *model = subject->model;
  gboolean declares = declares_parameters (imm_diagram_section_get_workbench (section), subject);

  if (model->n_declared_parameters == 0 && !declares)
    return;
  append_heading (grid,
                  imm_section_heading_new (_ ("Parameters"),
                                           declares ? new_declare_button (section, NULL) : NULL));
  for (guint i = 0; i < model->n_declared_parameters; i++)
    add_parameter (section, grid, subject, i);
  if (model->n_declared_parameters == 0)
    return;
  if (is_root (subject))
    imm_grid_append (
        grid, imm_section_note_new (_ ("These are for this run. The text keeps its defaults.")),
        NULL);
  else if (subject->origin->is_member)
    imm_grid_append (grid, imm_section_note_new (_ ("These are for every member of the array.")),
                     NULL);
}

/* A component's parameters are what is changed most, and must be in sight on a small screen. */
static void
build (ImmDiagramSection *section, GtkGrid *grid, const ImmInstance *subject)
{
  if (is_root (subject))
    add_name_and_type (section, grid, subject);
  add_parameters (section, grid, subject);
  if (!is_root (subject))
    add_name_and_type (section, grid, subject);
}

static char *
outline (ImmWorkbench *workbench, const ImmInstance *subject)
{
  if (!is_root (subject) && subject->origin->call == NULL)
    return NULL;

  /* Without its type arguments, whose fields keep the focus as they change. */
  GString *text = g_string_new (subject->model->node->name);
  g_string_append_c (text, declares_parameters (workbench, subject) ? '+' : '-');
  for (guint i = 0; i < subject->model->n_declared_parameters; i++) {
    g_autofree char *declaration = imm_span_copy_text (subject->model->parameters[i].node->span);
    g_string_append_printf (text, ",%s %u", declaration, choose_control (workbench, subject, i));
  }
  return g_string_free (text, FALSE);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmSectionKind kind = { outline, build };

  return imm_diagram_section_new (workbench, &kind);
}

const ImmPanel imm_component_panel = { "component", .create = create };
