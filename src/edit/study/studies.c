#include "edit/study/studies.h"

#include <glib/gi18n.h>

#include "edit/coupled/diagram-edits.h"

ImmPatch *
imm_study_patch_start (const ImmProgram *program)
{
  return imm_patch_new (program->files->pdata[0]);
}

ImmPatch *
imm_study_patch_finish (ImmPatch *made, const ImmProgram *program, GError **error)
{
  g_autoptr (ImmPatch) patch = made;
  g_autoptr (ImmProgram) checked = imm_patch_check (patch, program, error);

  return checked ? g_steal_pointer (&patch) : NULL;
}

static char *
name_first_alternative (const ImmNode *call, const char *other)
{
  g_autofree char *name = g_ascii_strdown (call->name, -1);

  return imm_is_valid_name (name) && !g_str_equal (name, other) ? g_steal_pointer (&name)
                                                                : g_strconcat (name, "1", NULL);
}

ImmPatch *
imm_edit_add_alternative (const ImmProgram *program, const ImmNode *component, const char *label,
                          const char *call, GError **error)
{
  const ImmNode *model = component->children[IMM_COMPONENT_NODE_MODEL];
  g_autofree char *item = g_strconcat (label, ": ", call, strchr (call, '(') ? "" : "()", NULL);
  g_autofree char *first = NULL, *before = NULL, *after = NULL;
  ImmPatch *patch;

  if (!imm_check_name (label, error))
    return NULL;
  patch = imm_study_patch_start (program);
  if (model->kind == IMM_NODE_CHOOSE) {
    imm_patch_append_item (patch, model->children[0], item);
  } else if (model->kind == IMM_NODE_EMPTY) {
    after = g_strconcat ("choose { ", item, " }", NULL);
    imm_patch_replace_node (patch, model, after);
  } else {
    first = name_first_alternative (model, label);
    before = g_strconcat ("choose { ", first, ": ", NULL);
    after = g_strconcat (", ", item, " }", NULL);
    imm_patch_insert (patch, model->span.start, before);
    imm_patch_insert (patch, model->span.end, after);
  }
  return imm_study_patch_finish (patch, program, error);
}

ImmPatch *
imm_edit_set_alike (const ImmProgram *program, const ImmNode *component, gboolean is_alike,
                    GError **error)
{
  const ImmNode *choose = component->children[IMM_COMPONENT_NODE_MODEL];
  ImmPatch *patch = imm_study_patch_start (program);

  imm_patch_replace (patch, choose->span.start, choose->children[0]->span.start,
                     is_alike ? "choose alike " : "choose ");
  return imm_study_patch_finish (patch, program, error);
}

ImmPatch *
imm_edit_add_constraint (const ImmProgram *program, const ImmModel *model, const char *condition,
                         GError **error)
{
  const ImmNode *body = model->node->children[IMM_MODEL_NODE_MEMBERS], *after = NULL;
  g_autofree char *statement =
      g_strconcat (g_str_has_prefix (condition, "require ") ? "" : "require ", condition, NULL);
  ImmPatch *patch = imm_study_patch_start (program);

  for (guint i = 0; i < body->n_children; i++)
    if (body->children[i]->kind == IMM_NODE_COMPONENT ||
        body->children[i]->kind == IMM_NODE_REQUIRE)
      after = body->children[i];
  imm_patch_insert_member (patch, body, after, statement);
  return imm_study_patch_finish (patch, program, error);
}

ImmPatch *
imm_edit_write_study (const ImmProgram *program, const ImmStudy *old, const ImmStudyText *text,
                      GError **error)
{
  g_autofree char *title = imm_quote_text (text->title);
  g_autoptr (GString) block = g_string_new (NULL);
  ImmPatch *patch = imm_study_patch_start (program);

  g_string_printf (block, "%s %s for %s {\n", text->keyword, title, text->call);
  for (const char *const *clause = text->clauses; *clause; clause++)
    g_string_append_printf (block, "  %s\n", *clause);
  g_string_append_c (block, '}');
  if (old)
    imm_patch_replace_node (patch, old->node, block->str);
  else
    imm_patch_add_declaration (patch, NULL, block->str);
  return imm_study_patch_finish (patch, program, error);
}

const ImmStudy *
imm_find_study (const GPtrArray *studies, const char *title)
{
  for (guint i = 0; i < studies->len; i++)
    if (g_strcmp0 (((const ImmStudy *) studies->pdata[i])->name, title) == 0)
      return studies->pdata[i];
  return NULL;
}

/* The last for that name wins. */
static const char *
find_setting (const char *const *settings, const char *name)
{
  const char *value = NULL;

  for (; settings && *settings; settings++)
    if (g_str_has_prefix (*settings, name) && (*settings)[strlen (name)] == '=')
      value = *settings + strlen (name) + 1;
  return value;
}

char *
imm_spell_call (const ImmModel *model, const char *const *settings)
{
  g_autoptr (GString) arguments = g_string_new (NULL);

  for (guint i = 0; i < model->n_declared_parameters; i++) {
    const ImmParameter *parameter = &model->parameters[i];
    const char *value = find_setting (settings, parameter->name);
    g_autofree char *quoted = value && parameter->type->kind == IMM_TYPE_TEXT && *value != '"'
                                  ? imm_quote_text (value)
                                  : NULL;

    if (value)
      g_string_append_printf (arguments, "%s%s: %s", arguments->len > 0 ? ", " : "",
                              parameter->name, quoted ? quoted : value);
  }
  return g_strdup_printf ("%s(%s)", model->name, arguments->str);
}

char **
imm_call_list_settings (const ImmModelCall *call)
{
  g_autoptr (GStrvBuilder) settings = g_strv_builder_new ();

  for (guint i = 0; i < call->model->n_declared_parameters; i++) {
    const ImmParameter *parameter = &call->model->parameters[i];
    const ImmNode *argument = imm_call_find_argument (call, i);
    g_autofree char *value = argument ? imm_span_copy_text (argument->span) : NULL;
    /* A setting for text is an expression only if it starts with a quote. */
    gboolean needs_quote = value && parameter->type->kind == IMM_TYPE_TEXT && *value != '"';
    g_autofree char *setting = g_strconcat (parameter->name, needs_quote ? "=\"\" + (" : "=", value,
                                            needs_quote ? ")" : "", NULL);

    if (value)
      g_strv_builder_add (settings, setting);
  }
  return g_strv_builder_end (settings);
}

char **
imm_spell_choices (const char *const *choices)
{
  g_autoptr (GStrvBuilder) clauses = g_strv_builder_new ();

  for (; choices && *choices; choices++) {
    g_auto (GStrv) sides = g_strsplit (*choices, "=", 2);
    g_autofree char *clause = g_strconcat ("choose ", sides[0], " = ", sides[1], NULL);

    g_strv_builder_add (clauses, clause);
  }
  return g_strv_builder_end (clauses);
}
