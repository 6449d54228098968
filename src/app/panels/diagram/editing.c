#include "app/panels/diagram/editing.h"

#include "app/editors/type-library.h"
#include "app/widgets/long-text.h"
#include "draw/diagram/diagram.h"
#include "edit/atomic/template.h"
#include "edit/coupled/random-streams.h"

#include <glib/gi18n.h>

gboolean
imm_runs_classic (ImmWorkbench *workbench)
{
  return imm_formalism_is_classic (
      imm_runner_get_options (workbench->runner)->formalism,
      imm_tree_get_root (imm_runner_get_tree (workbench->runner))->model);
}

static gboolean
check_current (ImmWorkbench *workbench, const ImmInstance *instance, GError **error)
{
  const ImmTree *tree = imm_runner_get_tree (workbench->runner);

  if (instance != NULL && imm_runner_is_current (workbench->runner) &&
      instance->id < imm_tree_count_instances (tree) &&
      imm_tree_get_instance (tree, instance->id) == instance)
    return TRUE;
  g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                       _ ("The diagram is older than the text. Mend or undo its errors first."));
  return FALSE;
}

gboolean
imm_editing_begin (ImmEditing *self, ImmWorkbench *workbench, const ImmInstance *network)
{
  self->workbench = workbench;
  if (!check_current (workbench, network, &self->error))
    return imm_editing_commit (self, NULL);
  self->tree = imm_tree_ref (imm_runner_get_tree (workbench->runner));
  self->path = imm_instance_get_path (network);
  imm_edit_init (&self->edit, imm_tree_get_program (self->tree), network->model);
  self->edit.is_classic = imm_runs_classic (workbench);
  return TRUE;
}

void
imm_editing_clear (ImmEditing *self)
{
  imm_edit_clear (&self->edit);
  g_clear_pointer (&self->tree, imm_tree_unref);
  g_clear_pointer (&self->path, g_free);
  g_clear_error (&self->error);
}

static void
select_named (ImmWorkbench *workbench, const char *network_path, const char *const *names)
{
  const ImmInstance *network = imm_runner_find (workbench->runner, network_path);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_null_terminated (1, g_free, TRUE);

  for (guint i = 0;
       network != NULL && i < MIN (imm_instance_count_children (network), IMM_DIAGRAM_MAX_BOXES);
       i++) {
    const ImmInstance *child = imm_instance_get_child (network, i);
    if (g_strv_contains (names, child->origin->name))
      g_ptr_array_add (paths, imm_instance_get_path (child));
  }
  if (paths->len > 0)
    imm_selection_select (workbench->selection, (const char *const *) paths->pdata);
}

/* The format has a %s for the list. */
static void
append_report (GString *report, const char *format, const GPtrArray *items)
{
  g_autofree char *list = g_strjoinv (", ", (char **) items->pdata);
  g_autofree char *shortened = imm_shorten_text (list);

  if (items->len > 0) {
    g_string_append (report, report->len > 0 ? " " : "");
    g_string_append_printf (report, format, shortened);
  }
}

static void
report_side_effects (ImmEditing *self)
{
  const ImmEdit *edit = &self->edit;
  g_autoptr (GString) report = g_string_new (NULL);

  append_report (report,
                 ngettext ("Removed a coupling that no longer fits: %s.",
                           "Removed couplings that no longer fit: %s.", edit->broken->len),
                 edit->broken);
  append_report (report,
                 ngettext ("Dropped an argument that no longer fits: %s.",
                           "Dropped arguments that no longer fit: %s.", edit->dropped->len),
                 edit->dropped);
  append_report (report,
                 ngettext ("Also pasted the declaration of %s.",
                           "Also pasted the declarations of %s.", edit->brought->len),
                 edit->brought);
  if (report->len > 0)
    imm_shell_toast (self->workbench->shell, "%s", report->str);
}

gboolean
imm_editing_commit (ImmEditing *self, ImmPatch *patch)
{
  if (patch == NULL) {
    imm_report_refusal (self->workbench, self->error);
    return FALSE;
  }

  gboolean is_applied =
      patch->replacements->len > 0 && imm_document_apply (self->workbench->document, patch);
  imm_patch_free (patch);
  if (!is_applied)
    return FALSE;
  if (self->edit.made->len > 0)
    select_named (self->workbench, self->path, (const char *const *) self->edit.made->pdata);
  report_side_effects (self);
  return TRUE;
}

ImmPatch *
imm_editing_use_type (ImmEditing *self, const char *name, const char *id, const ImmPlace *place)
{
  gboolean is_atomic = g_str_equal (id, IMM_LIBRARY_NEW_ATOMIC);

  if (is_atomic || g_str_equal (id, IMM_LIBRARY_NEW_COUPLED)) {
    g_autofree char *type_name =
        imm_unused_global_name (self->edit.program, is_atomic ? IMM_ATOMIC_TEMPLATE_NAME : "Part");
    g_autofree char *declaration = is_atomic ? imm_atomic_template (type_name)
                                             : g_strdup_printf ("coupled %s {\n}", type_name);
    return imm_edit_declare_type (&self->edit, name, type_name, declaration, place, &self->error);
  }

  const ImmModel *type = imm_library_find (self->edit.program, id);
  if (type == NULL && !g_str_equal (id, IMM_LIBRARY_EMPTY)) {
    g_set_error_literal (&self->error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                         _ ("That is not a type that this file knows."));
    return NULL;
  }
  return name != NULL ? imm_edit_set_type (&self->edit, name, type, &self->error)
                      : imm_edit_add_component (&self->edit, type, place, &self->error);
}

void
imm_change_type (ImmWorkbench *workbench, const char *path, const char *id)
{
  const ImmInstance *instance = imm_runner_find (workbench->runner, path);
  g_auto (ImmEditing) editing = { 0 };

  if (instance != NULL &&
      imm_editing_begin (&editing, workbench, imm_instance_get_parent (instance)))
    imm_editing_commit (&editing,
                        imm_editing_use_type (&editing, instance->origin->name, id, NULL));
}

gboolean
imm_rename_declaration (ImmWorkbench *workbench, const ImmNode *declaration, const char *name,
                        GError **error)
{
  const ImmTree *tree = imm_runner_get_tree (workbench->runner);

  if (g_str_equal (declaration->name, name))
    return TRUE;
  if (!check_current (workbench, imm_tree_get_root (tree), error))
    return FALSE;

  g_autoptr (ImmPatch) patch =
      imm_edit_rename (imm_tree_get_program (tree), declaration, name, error);
  if (patch != NULL)
    imm_document_apply (workbench->document, patch);
  return patch != NULL;
}

char *
imm_warn_of_draws (const char *component)
{
  return g_strdup_printf (
      _ ("With the same seed, “%s” gets other random numbers, of the same distribution."),
      component);
}

gboolean
imm_rename_component (ImmWorkbench *workbench, const char *path, const char *name, GError **error)
{
  const ImmInstance *instance = imm_runner_find (workbench->runner, path);

  if (!check_current (workbench, instance, error))
    return FALSE;

  const ImmInstance *network = imm_instance_get_parent (instance);
  if (network == NULL)
    return imm_rename_declaration (workbench, instance->model->node, name, error);
  if (instance->origin->step == NULL) {
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                         _ ("The parts of a cell space cannot be edited."));
    return FALSE;
  }

  g_autofree char *network_path = imm_instance_get_path (network);
  const ImmNode *first =
      network->model->coupled.components[instance->origin->step->component].original;
  g_autofree char *warning = !g_str_equal (first->name, name) && imm_instance_draws (instance)
                                 ? imm_warn_of_draws (name)
                                 : NULL;
  if (!imm_rename_declaration (workbench, first, name, error))
    return FALSE;
  if (warning != NULL)
    imm_shell_toast (workbench->shell, "%s", warning);
  select_named (workbench, network_path, (const char *const[]){ name, NULL });
  return TRUE;
}
