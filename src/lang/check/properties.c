#include "lang/check/properties.h"

#include <glib/gi18n.h>

#include "lang/check/diagnostics.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/models.h"
#include "lang/check/names.h"
#include "lang/check/studies.h"
#include "lang/check/tests.h"
#include "lang/check/types.h"
#include "lang/property.h"

static const ImmFunction *
check_time (ImmChecker *self, NameContext context, const ImmNode *node)
{
  return check_lone_value (self, context, PURPOSE_CONSTANT, node, &imm_type_real);
}

static ImmInputOffer
check_offer (ImmChecker *self, NameContext context, const ImmModel *model, const ImmNode *node)
{
  const ImmNode *messages = node->children[0];
  ImmTestClause *values = CHECKER_NEW (self, ImmTestClause, messages->n_children);

  for (guint i = 0; i < messages->n_children; i++)
    values[i] = check_input (self, context, model, messages->children[i]);
  return (ImmInputOffer){ values, messages->n_children,
                          check_time (self, context, node->children[1]) };
}

static void
check_has_ports (ImmChecker *self, const ImmModel *model, const ImmModel *other, gboolean is_input,
                 ImmSpan span)
{
  for (guint i = 0; i < (is_input ? other->n_inputs : other->n_outputs); i++) {
    const ImmPort *port = &(is_input ? other->inputs : other->outputs)[i];
    int position = (is_input ? imm_model_find_input : imm_model_find_output) (model, port->name);
    const ImmType *type =
        position < 0 ? NULL : (is_input ? model->inputs : model->outputs)[position].type;

    if (!type)
      check_error (self, span,
                   is_input ? _ ("Both models need the same ports, but %s has no input “%s”.")
                            : _ ("Both models need the same ports, but %s has no output “%s”."),
                   model->name, port->name);
    else if (type != port->type && !is_invalid (type) && !is_invalid (port->type))
      check_error (self, span, _ ("Both models need the same ports, but “%s” differs in its type."),
                   port->name);
  }
}

static ImmModelCall
check_other_model (ImmChecker *self, NameContext context, const ImmModel *model,
                   const ImmNode *node)
{
  ImmModelCall other = check_model_call (self, context, node, PURPOSE_CONSTANT, NULL);

  for (gboolean is_input = FALSE; other.model && is_input <= TRUE; is_input++) {
    check_has_ports (self, model, other.model, is_input, node->span);
    check_has_ports (self, other.model, model, is_input, node->span);
  }
  return other;
}

static ImmClaim
check_claim (ImmChecker *self, NameContext context, const ImmModel *model, const ImmNode *node)
{
  ProbeRoot root = probe_root_of (self, model);
  const ImmProbe *first;

  /* The search keeps the past itself, as part of each state. */
  root.keeps_lists = TRUE;
  first = check_probe (self, context, root, node->children[0], &imm_type_bool);
  if (!is_named (node, "leads"))
    return (ImmClaim){ is_named (node, "always") ? IMM_CLAIM_ALWAYS : IMM_CLAIM_POSSIBLY, node,
                       .condition = first };
  return (ImmClaim){ IMM_CLAIM_LEADS_TO, node,
                     check_probe (self, context, root, node->children[1], &imm_type_bool), first,
                     check_time (self, context, node->children[2]) };
}

void
check_property (ImmChecker *self, NameContext context, const ImmNode *node)
{
  const ImmNode *lines = node->children[1], *same_as = NULL;
  ImmProperty *property = CHECKER_NEW (self, ImmProperty, 1);
  ImmInputOffer *offers = CHECKER_NEW (self, ImmInputOffer, lines->n_children);
  ImmClaim *claims = CHECKER_NEW (self, ImmClaim, lines->n_children);

  if (!check_study (self, context, node, &property->study))
    return;
  property->offers = offers;
  property->claims = claims;
  for (guint i = 0; i < lines->n_children; i++) {
    const ImmModel *model = property->study.root.model;
    const ImmNode *line = lines->children[i];

    if (is_named (line, "offer")) {
      offers[property->n_offers++] = check_offer (self, context, model, line);
    } else if (is_named (line, "any")) {
      property->any_order = TRUE;
    } else if (is_named (line, "same") && same_as) {
      check_duplicate (self, line, same_as);
    } else if (is_named (line, "same")) {
      same_as = line;
      property->other = check_other_model (self, context, model, line->children[0]);
      claims[property->n_claims++] = (ImmClaim){ IMM_CLAIM_SAME_AS, .node = line };
    } else if (!is_named (line, "until") && !is_named (line, "choose")) {
      claims[property->n_claims++] = check_claim (self, context, model, line);
    }
  }
  g_ptr_array_add (self->program->properties, property);
}

static const ImmFunction *const *
check_outcomes (ImmChecker *self, NameContext context, const ImmNode *list)
{
  const ImmFunction **outcomes = CHECKER_NEW (self, const ImmFunction *, list->n_children);

  for (guint i = 0; i < list->n_children; i++) {
    const ImmType *type;

    outcomes[i] = check_lone_value (self, context, PURPOSE_CONSTANT, list->children[i], NULL);
    type = outcomes[i]->result;
    if (type != &imm_type_bool && !imm_type_is_number (type) && !is_invalid (type))
      check_error (self, list->children[i]->span, _ ("A draw gives a number, true or false."));
  }
  return outcomes;
}

static const char *const *
check_winners (ImmChecker *self, const ImmModel *model, const ImmNode *list)
{
  const char **winners = CHECKER_NEW (self, const char *, list->n_children);
  g_autoptr (GPtrArray) labels = g_ptr_array_new ();

  for (guint i = 0; i < list->n_children; i++) {
    follow_written_path (self, list->children[i], probe_root_of (self, model).models, labels);
    winners[i] = list->children[i]->name;
  }
  return winners;
}

void
check_script (ImmChecker *self, NameContext context, ImmTest *test)
{
  const ImmNode *nodes = test->study.node->children[1];
  ImmScriptLine *lines = CHECKER_NEW (self, ImmScriptLine, nodes->n_children);

  test->script = lines;
  for (guint i = 0; i < nodes->n_children; i++) {
    const ImmNode *node = nodes->children[i];
    ImmScriptLine line = { 0 };

    if (is_named (node, "draw"))
      line.outcomes = check_outcomes (self, context, node->children[1]);
    else if (is_named (node, "select"))
      line.winners = check_winners (self, test->study.root.model, node->children[1]);
    else
      continue;
    line.time = check_time (self, context, node->children[0]);
    line.length = node->children[1]->n_children;
    lines[test->n_script_lines++] = line;
  }
}
