/* Values that a user gives to parameters, in place of their defaults or of the arguments in the
 * model's text. */
#pragma once

#include "build/build.h"
#include "build/elaborator.h"
#include "build/path.h"

/* It holds counted values, so it belongs to one thread. */
typedef struct {
  char *name; /* "period", "till.service" or "p[*].service" */

  /*< private >*/
  GArray *path; /* ImmPathStep, of the component */
  const char *parameter;
  GArray *values; /* one for each type that the alternatives of the component give the parameter */
  gboolean is_used;
} ImmParameterSetting;

/* `text` is an expression; text needs no quotes. NULL after a diagnostic. */
ImmParameterSetting *imm_setting_new (const ImmProgram *program, ImmVm *vm, const ImmModel *root,
                                      const char *name, const char *text,
                                      ImmDiagnostics *diagnostics);
/* imm_find_parameters (), for a name as it was typed. */
GPtrArray *imm_setting_find_parameters (const ImmModel *root, const char *name,
                                        ImmDiagnostics *diagnostics);
void imm_setting_free (ImmParameterSetting *self);
/* The value, which is borrowed, and its type. A random argument may have none until a tree is
 * built. */
ImmValue imm_setting_get_value (const ImmParameterSetting *self, const ImmType **type);
/* The value as an expression, cut short at about `max_bytes`. */
void imm_setting_append_value (GString *out, const ImmParameterSetting *self, gsize max_bytes);

/* The ImmParameterSetting of the options' settings and arguments. NULL after a diagnostic. */
GPtrArray *imm_settings_read (const ImmProgram *program, ImmVm *vm, const ImmModel *root,
                              const ImmBuildOptions *options, ImmDiagnostics *diagnostics);

/* These apply the planner's settings, of which a later one wins. A path is a GArray of ImmPathStep,
 * and the root's is empty. */

/* Whether any can be for a component inside the one at the path. NULL is the root. */
gboolean imm_settings_reach_into (const ImmElaborator *planner, const GArray *path);
/* imm_elaborator_bind () for the component at the path. NULL stands for one that none reaches. */
gboolean imm_settings_bind (ImmElaborator *planner, const GArray *path, const ImmModelCall *call,
                            const ImmPlanScope *caller, ImmValue *values);
/* Works out the random arguments that read the root's parameters, which have these values. */
gboolean imm_settings_follow_root (ImmElaborator *planner, const ImmValue *parameters);
/* A search for a pruning also binds alternatives that are not chosen, which must not count as uses.
 */
void imm_settings_forget_inner_uses (ImmElaborator *planner);
/* Once a tree is built: FALSE, after a diagnostic, if one has met no parameter. */
gboolean imm_settings_check_used (ImmElaborator *planner);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmParameterSetting, imm_setting_free)
