#include "app/panels/rule/shown-rule.h"

#include "edit/nodes.h"

struct _ImmShownRule {
  GObject parent_instance;
  ImmShownSpace *shown_space;
  ImmTree *tree; /* that the rest belongs to */
  int block;
  guint revision;
  ImmRuleTable *table;
  ImmRuleOutcome *outcome;

  /* These are made when they are first needed. */
  ImmCellSample *blank;
  ImmVm *vm;
  ImmRuleTrial *trial;
  gboolean has_trial;
};

G_DEFINE_FINAL_TYPE (ImmShownRule, imm_shown_rule, G_TYPE_OBJECT)

enum {
  CHANGED,
  TRIED,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static void
clear (ImmShownRule *self)
{
  g_clear_pointer (&self->outcome, imm_rule_outcome_free);
  g_clear_pointer (&self->trial, imm_rule_trial_free);
  g_clear_pointer (&self->vm, imm_vm_free);
  g_clear_pointer (&self->blank, imm_cell_sample_free);
  g_clear_pointer (&self->table, imm_rule_table_free);
  g_clear_pointer (&self->tree, imm_tree_unref);
  self->has_trial = FALSE;
}

static ImmRuleTable *
read_table (ImmShownRule *self, const ImmModel *model)
{
  g_autoptr (GPtrArray) rules = imm_space_list_rules (model);

  if (self->block == IMM_INIT_BLOCK)
    return imm_rule_table_new (
        model, "init",
        imm_node_find_child (imm_model_node_get_members (model->node), IMM_NODE_BLOCK, "init"));
  if (self->block >= (int) rules->len)
    self->block = 0;
  return imm_rule_table_new (model, "rule", rules->len > 0 ? rules->pdata[self->block] : NULL);
}

static void
renew (ImmShownRule *self)
{
  const ImmModel *model = imm_shown_space_get_model (self->shown_space);

  clear (self);
  self->revision++;
  if (model) {
    self->tree = imm_tree_ref (imm_runner_get_tree (imm_shown_rule_get_workbench (self)->runner));
    self->table = read_table (self, model);
  }
  g_signal_emit (self, signals[CHANGED], 0);
}

static void
imm_shown_rule_finalize (GObject *object)
{
  clear (IMM_SHOWN_RULE (object));
  G_OBJECT_CLASS (imm_shown_rule_parent_class)->finalize (object);
}

static void
imm_shown_rule_class_init (ImmShownRuleClass *class)
{
  static const char *const names[N_SIGNALS] = { "changed", "tried" };

  G_OBJECT_CLASS (class)->finalize = imm_shown_rule_finalize;
  for (int i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new (names[i], IMM_TYPE_SHOWN_RULE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 0);
}

static void
imm_shown_rule_init (ImmShownRule *self)
{
}

static GObject *
construct (ImmWorkbench *workbench)
{
  ImmShownRule *self = g_object_new (IMM_TYPE_SHOWN_RULE, NULL);

  self->shown_space = imm_shown_space_get (workbench);
  g_signal_connect_object (self->shown_space, "space-changed", G_CALLBACK (renew), self,
                           G_CONNECT_SWAPPED);
  return G_OBJECT (self);
}

ImmShownRule *
imm_shown_rule_get (ImmWorkbench *workbench)
{
  return IMM_SHOWN_RULE (imm_workbench_get_shared (workbench, construct));
}

ImmShownSpace *
imm_shown_rule_get_space (ImmShownRule *self)
{
  return self->shown_space;
}

ImmWorkbench *
imm_shown_rule_get_workbench (ImmShownRule *self)
{
  return imm_shown_space_get_workbench (self->shown_space);
}

int
imm_shown_rule_get_block (ImmShownRule *self)
{
  return self->block;
}

void
imm_shown_rule_show_block (ImmShownRule *self, int block)
{
  if (block == self->block)
    return;
  self->block = block;
  renew (self);
}

const ImmRuleTable *
imm_shown_rule_get_table (ImmShownRule *self)
{
  return self->table;
}

const ImmProgram *
imm_shown_rule_get_program (ImmShownRule *self)
{
  return imm_tree_get_program (self->tree);
}

guint
imm_shown_rule_get_revision (ImmShownRule *self)
{
  return self->revision;
}

const ImmCellSample *
imm_shown_rule_get_blank (ImmShownRule *self)
{
  const ImmInstance *instance =
      self->table && !self->blank ? imm_instance_find (imm_tree_get_root (self->tree),
                                                       imm_shown_space_get_path (self->shown_space))
                                  : NULL;

  if (instance)
    self->blank = imm_cell_sample_new (imm_shown_rule_get_program (self), instance->model,
                                       instance->parameters);
  return self->blank;
}

ImmColor
imm_shown_rule_get_color (ImmShownRule *self, const ImmLayer *layer, double value)
{
  const ImmCellSample *blank = imm_shown_rule_get_blank (self);
  ImmLayerLook look;
  guint32 color;

  if (!self->vm)
    self->vm = imm_vm_new (imm_shown_rule_get_program (self));
  if (blank)
    imm_layer_get_look (layer, self->vm, blank->parameters, &look);
  else
    imm_color_scale_init (&look.scale, layer->type);
  imm_color_scale_apply (&look.scale, &value, &color, 1);
  return imm_color_from_rgb (color);
}

ImmRuleOutcome *
imm_shown_rule_try (ImmShownRule *self, const ImmCellSample *sample, gboolean is_lucky)
{
  if (!self->has_trial)
    self->trial = imm_rule_trial_new (imm_shown_rule_get_program (self), self->table);
  self->has_trial = TRUE;
  return self->trial ? imm_rule_trial_run (self->trial, sample, is_lucky) : NULL;
}

void
imm_shown_rule_set_outcome (ImmShownRule *self, ImmRuleOutcome *outcome)
{
  g_clear_pointer (&self->outcome, imm_rule_outcome_free);
  self->outcome = outcome;
  g_signal_emit (self, signals[TRIED], 0);
}

const ImmRuleOutcome *
imm_shown_rule_get_outcome (ImmShownRule *self)
{
  return self->outcome;
}

gboolean
imm_shown_rule_can_edit (ImmShownRule *self, guint revision)
{
  const ImmProgram *program;

  if (!imm_shown_space_begin_edit (self->shown_space, &program))
    return FALSE;
  if (revision != self->revision)
    imm_report_blocking_error (imm_shown_rule_get_workbench (self));
  return revision == self->revision;
}
