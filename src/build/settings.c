#include "build/settings.h"

#include <glib/gi18n.h>
#include <string.h>

#include "build/root.h"
#include "lang/parameter-path.h"

typedef struct {
  const ImmType *type;
  ImmValue value;
  /* A random argument that reads the root's parameters, or NULL. The value is what it last gave. */
  const ImmFunction *over_root;
} TypedValue;

static void
clear_value (TypedValue *typed)
{
  imm_value_unref (typed->type, typed->value);
}

/* Its path is NULL if the name has no proper one. */
static ImmParameterSetting *
allocate (const char *name)
{
  ImmParameterSetting *self = g_new0 (ImmParameterSetting, 1);
  g_autofree char *path = NULL;
  const char *dot;

  self->name = g_strstrip (g_utf8_make_valid (name, -1));
  dot = strrchr (self->name, '.');
  path = g_strndup (self->name, dot ? (gsize) (dot - self->name) : 0);
  self->path = imm_path_parse (path);
  self->parameter = dot ? dot + 1 : self->name;
  self->values = g_array_new (FALSE, FALSE, sizeof (TypedValue));
  g_array_set_clear_func (self->values, (GDestroyNotify) clear_value);
  return self;
}

void
imm_setting_free (ImmParameterSetting *self)
{
  g_clear_pointer (&self->path, g_array_unref);
  g_array_unref (self->values);
  g_free (self->name);
  g_free (self);
}

static const TypedValue *
find_value (const ImmParameterSetting *self, const ImmType *type)
{
  for (guint i = 0; i < self->values->len; i++)
    if (g_array_index (self->values, TypedValue, i).type == type)
      return &g_array_index (self->values, TypedValue, i);
  return NULL;
}

static gboolean
reads_parameters (const ImmExpr *expr)
{
  for (guint i = 0; i < expr->n_operands; i++)
    if (reads_parameters (expr->operands[i]))
      return TRUE;
  return expr->kind == IMM_EXPR_PARAMETER || (expr->kind == IMM_EXPR_CALL && expr->function->model);
}

static gboolean
read_random_argument (const ImmParameterSetting *self, const ImmProgram *program, ImmVm *vm,
                      const ImmModel *root, const char *text, TypedValue *typed,
                      ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmSource) source = imm_source_new (self->name, text);
  const ImmFunction *function =
      imm_program_check_argument ((ImmProgram *) program, source, root, typed->type, diagnostics);

  if (function && reads_parameters (function->body.statements[0]->value))
    typed->over_root = function;
  return typed->over_root ||
         (function && imm_vm_evaluate (vm, function, NULL, &typed->value, diagnostics));
}

static gboolean
add_value (ImmParameterSetting *self, const ImmProgram *program, ImmVm *vm, const ImmModel *root,
           const ImmType *type, const char *text, ImmDiagnostics *diagnostics)
{
  TypedValue typed = { .type = type };

  /* A shell takes the quotes off text. */
  if (type->kind == IMM_TYPE_TEXT && text[0] != '"')
    typed.value.text = imm_text_new (text);
  else if (type->drawn && self->path->len > 0
               ? !read_random_argument (self, program, vm, root, text, &typed, diagnostics)
               : !imm_read_value (program, vm, self->name, text, type, &typed.value, diagnostics))
    return FALSE;
  g_array_append_val (self->values, typed);
  return TRUE;
}

GPtrArray *
imm_setting_find_parameters (const ImmModel *root, const char *name, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmParameterSetting) setting = allocate (name);

  if (setting->path)
    return imm_find_parameters (root, setting->name, (ImmSpan){ 0 }, diagnostics);
  imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                         _ ("“%s” is not a path to a parameter, such as p[2].service."),
                         setting->name);
  return NULL;
}

ImmParameterSetting *
imm_setting_new (const ImmProgram *program, ImmVm *vm, const ImmModel *root, const char *name,
                 const char *text, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmParameterSetting) self = allocate (name);
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autoptr (ImmDiagnostics) misfits = imm_diagnostics_new ();
  g_autoptr (GPtrArray) parameters = NULL;

  parameters = imm_setting_find_parameters (root, self->name, diagnostics);
  for (guint i = 0; parameters && i < parameters->len; i++) {
    const ImmType *type = ((const ImmParameter *) parameters->pdata[i])->type;

    if (!find_value (self, type))
      add_value (self, program, vm, root, type, valid, misfits);
  }
  if (self->values->len > 0)
    return g_steal_pointer (&self);
  imm_diagnostics_append (diagnostics, misfits);
  return NULL;
}

ImmValue
imm_setting_get_value (const ImmParameterSetting *self, const ImmType **type)
{
  *type = g_array_index (self->values, TypedValue, 0).type;
  return g_array_index (self->values, TypedValue, 0).value;
}

void
imm_setting_append_value (GString *out, const ImmParameterSetting *self, gsize max_bytes)
{
  const TypedValue *typed = &g_array_index (self->values, TypedValue, 0);

  if (typed->over_root) {
    g_autofree char *text = imm_span_copy_text (typed->over_root->span);

    g_string_append (out, text);
  } else {
    imm_value_append_limited (out, typed->type, typed->value, IMM_SPELL_SOURCE, max_bytes);
  }
}

/* The argument's text, if it has to be read as a typed setting is: because the alternatives of the
 * component differ in the parameter's type, or because it is the source of a random argument. */
static char *
find_source (const ImmModel *root, const ImmArgument *argument, ImmDiagnostics *diagnostics)
{
  g_autoptr (GPtrArray) parameters =
      argument->path ? imm_setting_find_parameters (root, argument->path, diagnostics) : NULL;

  for (guint i = 0; parameters && i < parameters->len; i++)
    if (((const ImmParameter *) parameters->pdata[i])->type != argument->type)
      return imm_value_format (argument->type, argument->value, IMM_SPELL_BARE);
  return NULL;
}

static ImmParameterSetting *
read_argument (const ImmProgram *program, ImmVm *vm, const ImmModel *root,
               const ImmArgument *argument, ImmDiagnostics *diagnostics)
{
  const ImmParameter *own = argument->path ? NULL : &root->parameters[argument->parameter];
  TypedValue typed = { .type = own ? own->type : argument->type };
  ImmParameterSetting *setting;
  g_autofree char *source = find_source (root, argument, diagnostics);

  if (source)
    return imm_setting_new (program, vm, root, argument->path, source, diagnostics);
  typed.value = imm_value_clone (typed.type, argument->value);
  setting = allocate (own ? own->name : argument->path);
  g_array_append_val (setting->values, typed);
  return setting;
}

GPtrArray *
imm_settings_read (const ImmProgram *program, ImmVm *vm, const ImmModel *root,
                   const ImmBuildOptions *options, ImmDiagnostics *diagnostics)
{
  g_autoptr (GPtrArray) settings =
      g_ptr_array_new_with_free_func ((GDestroyNotify) imm_setting_free);

  for (const char *const *text = options->settings; text && *text; text++) {
    g_autofree char *valid = g_utf8_make_valid (*text, -1);
    g_auto (GStrv) sides = g_strsplit (valid, "=", 2);
    ImmParameterSetting *setting = NULL;

    if (g_strv_length (sides) == 2)
      setting = imm_setting_new (program, vm, root, sides[0], sides[1], diagnostics);
    else
      imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                             _ ("The setting “%s” must have the form NAME=VALUE."), valid);
    if (!setting)
      return NULL;
    g_ptr_array_add (settings, setting);
  }
  for (guint i = 0; i < options->n_arguments; i++) {
    ImmParameterSetting *setting =
        read_argument (program, vm, root, &options->arguments[i], diagnostics);

    if (!setting)
      return NULL;
    g_ptr_array_add (settings, setting);
  }
  return g_steal_pointer (&settings);
}

static gboolean
starts_with (const ImmParameterSetting *self, const GArray *path)
{
  for (guint i = 0; path && i < path->len; i++) {
    const ImmPathStep *wanted = &g_array_index (self->path, ImmPathStep, i);
    const ImmPathStep *step = &g_array_index (path, ImmPathStep, i);

    if (!g_str_equal (wanted->name, step->name) ||
        (wanted->is_wildcard
             ? step->n_indices == 0
             : wanted->n_indices != step->n_indices || wanted->indices[0] != step->indices[0]))
      return FALSE;
  }
  return TRUE;
}

gboolean
imm_settings_reach_into (const ImmElaborator *planner, const GArray *path)
{
  for (guint i = 0; planner->settings && i < planner->settings->len; i++) {
    const ImmParameterSetting *setting = planner->settings->pdata[i];

    if (setting->path->len > (path ? path->len : 0) && starts_with (setting, path))
      return TRUE;
  }
  return FALSE;
}

gboolean
imm_settings_bind (ImmElaborator *planner, const GArray *path, const ImmModelCall *call,
                   const ImmPlanScope *caller, ImmValue *values)
{
  const ImmModel *model = call->model;
  g_autofree gboolean *given = path ? g_new0 (gboolean, model->n_parameters) : NULL;

  for (guint i = path ? planner->settings->len : 0; i-- > 0;) {
    ImmParameterSetting *setting = planner->settings->pdata[i];
    int index = setting->path->len == path->len && starts_with (setting, path)
                    ? imm_model_find_parameter (model, setting->parameter)
                    : -1;
    const TypedValue *typed =
        index >= 0 ? find_value (setting, model->parameters[index].type) : NULL;

    if (!typed)
      continue;
    if (!given[index])
      values[index] = imm_value_ref (typed->type, typed->value);
    given[index] = setting->is_used = TRUE;
  }
  return imm_elaborator_bind (planner, call, caller, given, values);
}

gboolean
imm_settings_follow_root (ImmElaborator *planner, const ImmValue *parameters)
{
  for (guint i = 0; i < planner->settings->len; i++) {
    GArray *values = ((ImmParameterSetting *) planner->settings->pdata[i])->values;

    for (guint k = 0; k < values->len; k++) {
      TypedValue *typed = &g_array_index (values, TypedValue, k);
      ImmValue value;

      if (!typed->over_root)
        continue;
      if (!imm_elaborator_evaluate (planner, typed->over_root,
                                    &(ImmPlanScope){ .parameters = parameters }, &value))
        return FALSE;
      clear_value (typed);
      typed->value = value;
    }
  }
  return TRUE;
}

void
imm_settings_forget_inner_uses (ImmElaborator *planner)
{
  for (guint i = 0; i < planner->settings->len; i++) {
    ImmParameterSetting *setting = planner->settings->pdata[i];

    setting->is_used &= setting->path->len == 0;
  }
}

gboolean
imm_settings_check_used (ImmElaborator *planner)
{
  for (guint i = 0; i < planner->settings->len; i++) {
    const ImmParameterSetting *setting = planner->settings->pdata[i];

    if (!setting->is_used)
      return imm_elaborator_fail (
          planner, (ImmSpan){ 0 },
          _ ("With these parameters and choices, the model has no “%s” that takes this value."),
          setting->name);
  }
  return TRUE;
}
