#include "lang/check/arrangement.h"

#include "lang/arrangement.h"
#include "lang/check/diagnostics.h"
#include "lang/check/models.h"

static void
record_port (ImmChecker *self, const ImmModel *owner, const ImmNode *use, gboolean is_input)
{
  int position =
      is_input ? imm_model_find_input (owner, use->name) : imm_model_find_output (owner, use->name);
  const ImmPort *port =
      position >= 0 ? &(is_input ? owner->inputs : owner->outputs)[position] : NULL;

  if (port != NULL && !(owner->kind == IMM_MODEL_ATOMIC && owner->atomic.is_placeholder))
    add_reference (self, use->name_span, port->node,
                   is_input ? IMM_SYMBOL_INPUT : IMM_SYMBOL_OUTPUT, port->type);
}

/* NULL if there is no such component. */
static const ImmComponentName *
record_component (ImmChecker *self, Model *model, const ImmNode *use)
{
  const Symbol *symbol = g_hash_table_lookup (model->components, use->name);

  if (symbol == NULL)
    return NULL;
  record_use (self, use, symbol);
  return &model->public.coupled.components[symbol->index];
}

static void
record_end (ImmChecker *self, Model *model, const ImmNode *end, gboolean is_source)
{
  const ImmComponentName *component =
      end->kind == IMM_NODE_FIELD ? record_component (self, model, end->children[0]) : NULL;

  if (end->kind == IMM_NODE_NAME)
    record_port (self, &model->public, end, is_source);
  for (guint i = 0; component != NULL && i < component->n_candidates; i++)
    record_port (self, component->candidates[i], end, !is_source);
}

static void
record_show (ImmChecker *self, Model *model, const ImmNode *line)
{
  const ImmNode *box = line->children[IMM_SHOW_NODE_BOX];
  const ImmNode *ports = line->children[IMM_SHOW_NODE_PORTS];
  const ImmComponentName *component = record_component (self, model, box);

  for (gboolean is_input = FALSE; is_input <= TRUE; is_input++) {
    if (component == NULL)
      record_port (self, &model->public, box, is_input);
    for (guint i = 0; component != NULL && ports != NULL && i < ports->n_children; i++)
      for (guint c = 0; c < component->n_candidates; c++)
        record_port (self, component->candidates[c], ports->children[i], is_input);
  }
}

void
check_arrangement (ImmChecker *self, Model *model)
{
  const ImmNode *body = members_of (model->layer);

  for (guint i = 0; i < body->n_children; i++) {
    const ImmNode *line = body->children[i];

    if (line->kind == IMM_NODE_SHOW) {
      record_show (self, model, line);
    } else if (line->kind == IMM_NODE_ROUTE) {
      record_end (self, model, line->children[IMM_ROUTE_NODE_SOURCE], TRUE);
      record_end (self, model, line->children[IMM_ROUTE_NODE_TARGET], FALSE);
    } else {
      continue;
    }
    if (!self->has_syntax_errors && imm_arrangement_is_stale (&model->public, line)) {
      g_autofree char *subject = imm_arrangement_spell_subject (line);

      check_warning (self, line->span, _ ("The diagram has no “%s”, so this line does nothing."),
                     subject);
    }
  }
}
