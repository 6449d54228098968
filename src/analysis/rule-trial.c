#include "analysis/rule-trial.h"

#include "edit/names.h"
#include "edit/nodes.h"
#include "vm/vm.h"

struct ImmRuleTrial {
  ImmProgram *program;
  const ImmModel *model; /* it has one more variable than the original: whether it is lucky */
  const ImmFunction *function;
  const ImmNode *reporter; /* the function that prints the findings */
  GArray *firsts;          /* guint: the number of each row's finding; its conditions' follow */
  guint n_findings;
  ImmVm *vm;
};

typedef struct {
  ImmPatch *patch;
  char *prefix; /* of the added names */
} Marker;

static G_GNUC_PRINTF (3, 4) void insert (Marker *self, guint32 offset, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  imm_patch_insert (self->patch, offset, text);
}

static void
mark_condition (Marker *self, const ImmPiece *piece, guint number)
{
  g_autofree char *measure = imm_node_copy_text (piece->measure);

  if (piece->kind == IMM_PIECE_CHANCE) {
    imm_patch_replace (self->patch, piece->span.start, piece->measure->span.start, "");
    insert (self, piece->measure->span.start, "%s_draw(%u, ", self->prefix, number);
    imm_patch_replace (self->patch, piece->measure->span.end, piece->span.end, ")");
    return;
  }
  insert (self, piece->span.start, "%s(%u, ", self->prefix, number);
  insert (self, piece->span.end, measure ? ", text(%s))" : ", \"\")", measure);
}

static void
mark_row (Marker *self, const ImmRuleRow *row, guint number)
{
  g_autofree char *report = g_strdup_printf ("%s(%u, true, \"\")", self->prefix, number);
  gboolean is_alternative = row->form == IMM_RULE_ROW_ALTERNATIVE;

  if (is_alternative && row->test)
    insert (self, row->test->span.start, "(");
  for (guint i = 0; i < row->conditions->len; i++)
    mark_condition (self, row->conditions->pdata[i], number + 1 + i);

  if (row->form == IMM_RULE_ROW_BRANCH)
    insert (self, row->body->span.start + 1, " %s;", report);
  else if (is_alternative && row->test)
    insert (self, row->test->span.end, " and %s)", report);
  else if (is_alternative)
    insert (self, row->statement->span.end, " or not %s", report);
  else if (row->statement->kind == IMM_NODE_LET)
    insert (self, row->statement->span.end, "; %s(%u, true, text(%s))", self->prefix, number,
            row->statement->name);
  else
    insert (self, row->statement->span.start, "%s; ", report);
}

static void
add_reporters (Marker *self, const ImmModel *model)
{
  const char *name = self->prefix;

  insert (self, model->node->span.end - 1,
          "\nstate %s_lucky: bool\n"
          "fn %s(%s_n: int, %s_holds: bool, %s_value: text) -> bool {\n"
          "  print(%s_n, int(%s_holds), %s_value)\n"
          "  return %s_holds\n}\n",
          name, name, name, name, name, name, name, name, name);
  insert (self, model->node->span.end - 1,
          "fn %s_draw(%s_n: int, %s_p: real) -> bool {\n"
          "  return %s(%s_n, bernoulli(%s_p) or (%s_lucky and %s_p > 0), text(%s_p))\n}\n",
          name, name, name, name, name, name, name, name, name);
}

static const ImmFunction *
find_function (const ImmRuleTable *table, const ImmModel *marked)
{
  g_autoptr (GPtrArray) rules = imm_space_list_rules (table->scope.model);
  guint turn = 0;

  if (g_str_equal (table->keyword, "init"))
    return marked->space.init;
  return marked->space.turns[g_ptr_array_find (rules, table->block, &turn) ? turn : 0];
}

ImmRuleTrial *
imm_rule_trial_new (const ImmProgram *program, const ImmRuleTable *table)
{
  const ImmModel *model = table->scope.model;
  const ImmSyntax *file = program->files->pdata[0];
  g_autoptr (ImmPatch) patch = imm_patch_new (file);
  g_autofree char *prefix = imm_unused_name (file->root, "rule_trial");
  g_autoptr (ImmRuleTrial) self = g_new0 (ImmRuleTrial, 1);
  Marker marker = { patch, prefix };

  self->firsts = g_array_new (FALSE, FALSE, sizeof (guint));
  if (model->node->span.source != file->source)
    return NULL;
  for (guint i = 0; i < table->rows->len; i++) {
    const ImmRuleRow *row = imm_rule_table_get_row (table, i);

    g_array_append_val (self->firsts, self->n_findings);
    mark_row (&marker, row, self->n_findings);
    self->n_findings += 1 + row->conditions->len;
  }
  add_reporters (&marker, model);
  self->program = imm_patch_check (patch, program, NULL);
  self->model = self->program ? imm_program_find_model (self->program, model->name) : NULL;
  if (!self->model)
    return NULL;
  self->function = find_function (table, self->model);
  self->reporter = imm_node_find_child (imm_model_node_get_members (self->model->node),
                                        IMM_NODE_FUNCTION, prefix);
  self->vm = imm_vm_new (self->program);
  return g_steal_pointer (&self);
}

void
imm_rule_trial_free (ImmRuleTrial *self)
{
  g_clear_pointer (&self->vm, imm_vm_free);
  g_clear_pointer (&self->program, imm_program_unref);
  g_array_unref (self->firsts);
  g_free (self);
}

typedef struct {
  ImmNoteSink sink;
  const ImmNode *reporter;
  GArray *findings;
} Listener;

/* The line is the finding's number, 0 or 1, and any measure. */
static void
take_note (ImmNoteSink *sink, const ImmNote *note)
{
  const Listener *self = (const Listener *) sink;
  g_auto (GStrv) words = g_strsplit (note->text, " ", 3);
  ImmFinding *finding;

  if (!imm_node_contains (self->reporter, note->span))
    return;
  finding = &g_array_index (self->findings, ImmFinding, g_ascii_strtoull (words[0], NULL, 10));
  finding->verdict = words[1][0] == '1' ? IMM_VERDICT_HOLDS : IMM_VERDICT_FAILS;
  g_free (finding->measure);
  finding->measure = words[2] && words[2][0] ? g_strdup (words[2]) : NULL;
}

static void
clear_finding (gpointer finding)
{
  g_free (((ImmFinding *) finding)->measure);
}

ImmRuleOutcome *
imm_rule_trial_run (ImmRuleTrial *self, const ImmCellSample *sample, gboolean is_lucky)
{
  ImmRuleOutcome *outcome = g_new (ImmRuleOutcome, 1);
  Listener listener = { { take_note }, self->reporter, NULL };

  *outcome = (ImmRuleOutcome){ .after = imm_cell_sample_copy (sample),
                               .delay = -1,
                               .findings = g_array_new (FALSE, TRUE, sizeof (ImmFinding)),
                               .firsts = g_array_ref (self->firsts),
                               .program = imm_program_ref (self->program) };
  listener.findings = outcome->findings;
  g_array_set_size (outcome->findings, self->n_findings);
  g_array_set_clear_func (outcome->findings, clear_finding);
  if (self->function)
    outcome->error =
        imm_cell_sample_run (outcome->after, self->vm, self->function,
                             (ImmValue){ .integer = is_lucky }, &listener.sink, &outcome->delay);
  return outcome;
}

void
imm_rule_outcome_free (ImmRuleOutcome *self)
{
  imm_cell_sample_free (self->after);
  imm_program_unref (self->program);
  g_array_unref (self->findings);
  g_array_unref (self->firsts);
  g_free (self->error);
  g_free (self);
}

const ImmFinding *
imm_rule_outcome_get_row (const ImmRuleOutcome *self, guint row)
{
  return &g_array_index (self->findings, ImmFinding, g_array_index (self->firsts, guint, row));
}

const ImmFinding *
imm_rule_outcome_get_condition (const ImmRuleOutcome *self, guint row, guint condition)
{
  return imm_rule_outcome_get_row (self, row) + 1 + condition;
}
