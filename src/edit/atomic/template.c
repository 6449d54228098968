#include "edit/atomic/template.h"

#include "edit/atomic/by-phase.h"
#include "edit/names.h"
#include "edit/staged-edit.h"

#include <glib/gi18n.h>

static const struct {
  const char *title;
  const char *description;
  const char *text; /* what follows the model's name */
} patterns[] = {
  [IMM_PATTERN_GENERATOR] = { N_ ("Generator"),
                              N_ ("Sends 1, 2, 3 and so on at regular times, until it is told to "
                                  "stop."),
                              "(period: real = 2) {\n"
                              "  inport start\n"
                              "  inport stop\n"
                              "  outport out: int\n"
                              "  phases passive @ (0, 0), active @ (240, 0)\n"
                              "  state next: int = 1\n"
                              "\n"
                              "  init { hold active for period }\n"
                              "  external {\n"
                              "    on start {\n"
                              "      if phase == passive { hold active for period }\n"
                              "    }\n"
                              "    on stop {\n"
                              "      if phase == active { passivate }\n"
                              "    }\n"
                              "  }\n"
                              "  output { send out(next) }\n"
                              "  internal {\n"
                              "    next += 1\n"
                              "    hold active for period\n"
                              "  }\n"
                              "}" },
  [IMM_PATTERN_SERVER] = { N_ ("Server"),
                           N_ ("Serves one job at a time, while the others wait in line."),
                           "(service: real = 5) {\n"
                           "  inport in: int\n"
                           "  outport out: int\n"
                           "  phases idle @ (0, 0), busy @ (260, 0)\n"
                           "  state jobs: list<int>\n"
                           "\n"
                           "  external {\n"
                           "    on in(job) {\n"
                           "      if phase == idle {\n"
                           "        jobs.push(job)\n"
                           "        hold busy for service\n"
                           "      } else if phase == busy {\n"
                           "        jobs.push(job)\n"
                           "      }\n"
                           "    }\n"
                           "  }\n"
                           "  output { send out(jobs[0]) }\n"
                           "  internal {\n"
                           "    if phase == busy and len(jobs) > 1 {\n"
                           "      jobs.pop_front()\n"
                           "      hold busy for service\n"
                           "    } else if phase == busy {\n"
                           "      jobs.pop_front()\n"
                           "      passivate\n"
                           "    } else {\n"
                           "      " IMM_WAIT_STATEMENT "\n"
                           "    }\n"
                           "  }\n"
                           "}" },
  [IMM_PATTERN_TIMER] = { N_ ("Timer"),
                          N_ ("Rings a while after it is started, unless it is canceled first."),
                          "(delay: real = 10) {\n"
                          "  inport start\n"
                          "  inport cancel\n"
                          "  outport ring\n"
                          "  phases idle @ (0, 0), running @ (240, 0)\n"
                          "\n"
                          "  external {\n"
                          "    on start { hold running for delay }\n"
                          "    on cancel {\n"
                          "      if phase == running { passivate }\n"
                          "    }\n"
                          "  }\n"
                          "  output { send ring }\n"
                          "  internal { passivate }\n"
                          "}" },
};

const char *
imm_pattern_get_title (ImmPattern pattern)
{
  return _ (patterns[pattern].title);
}

const char *
imm_pattern_get_description (ImmPattern pattern)
{
  return _ (patterns[pattern].description);
}

char *
imm_pattern_spell (ImmPattern pattern, const char *name)
{
  return g_strconcat ("atomic ", name, patterns[pattern].text, NULL);
}

gboolean
imm_model_is_blank (const ImmModel *model)
{
  const ImmNode *members = imm_model_node_get_members (model->node);

  return model->base == NULL && model->atomic.phases->n_members == 1 &&
         model->node->children[IMM_MODEL_NODE_PARAMETERS]->n_children == 0 &&
         model->node->children[IMM_MODEL_NODE_TYPE_PARAMETERS]->n_children == 0 &&
         (members->n_children == 0 ||
          (members->n_children == 1 && members->children[0]->kind == IMM_NODE_PHASES));
}

ImmPatch *
imm_edit_use_pattern (const ImmProgram *program, const ImmModel *model, ImmPattern pattern,
                      GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  g_autofree char *text = imm_pattern_spell (pattern, model->node->name);

  g_return_val_if_fail (imm_model_is_blank (model), NULL);
  if (staged == NULL)
    return NULL;
  imm_patch_replace_node (staged->step, model->node, text);
  return imm_staged_edit_finish (staged, error);
}

char *
imm_atomic_template (const char *name)
{
  return g_strdup_printf ("atomic %s {\n  phases idle @ (0, 0)\n}", name);
}

char *
imm_atomic_template_file (void)
{
  g_autofree char *model = imm_atomic_template (IMM_ATOMIC_TEMPLATE_NAME);

  return g_strdup_printf ("devs %d\n\n%s\n", IMM_FORMAT_VERSION, model);
}

static char *
copy_renamed (const ImmProgram *program, const ImmNode *model, const char *name)
{
  const char *text = model->span.source->text;
  guint32 start = model->span.start;

  for (guint i = 0; i < program->files->len; i++) {
    const ImmSyntax *file = program->files->pdata[i];

    if (file->source == model->span.source) {
      g_autoptr (ImmPatch) scanner = imm_patch_new (file);

      start = imm_patch_find_lead (scanner, model);
    }
  }
  return g_strdup_printf ("%.*s%s%.*s", (int) (model->name_span.start - start), text + start, name,
                          (int) (model->span.end - model->name_span.end),
                          text + model->name_span.end);
}

ImmPatch *
imm_edit_copy_model (const ImmProgram *program, const ImmModel *model, const ImmNode *call,
                     char **name, GError **error)
{
  const ImmSyntax *main_file = program->files->pdata[0];
  g_autofree char *stem = g_strconcat ("My", model->node->name, NULL);
  g_autofree char *unused = imm_unused_global_name (program, stem);
  g_autofree char *copy = copy_renamed (program, model->node, unused);
  g_autoptr (ImmPatch) patch = imm_patch_new (main_file);
  g_autoptr (ImmProgram) checked = NULL;
  const ImmNode *caller = NULL;

  if (call != NULL && call->span.source == main_file->source) {
    imm_patch_replace (patch, call->name_span.start, call->name_span.end, unused);
    caller = imm_node_get_declaration (call);
  }
  imm_patch_add_declaration (patch, caller, copy);
  checked = imm_patch_check (patch, program, error);
  if (checked == NULL)
    return NULL;
  *name = g_steal_pointer (&unused);
  return g_steal_pointer (&patch);
}
