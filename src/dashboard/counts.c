#include "dashboard/counts.h"

#include <glib/gi18n.h>

#include "cells/layer.h"
#include "dashboard/offers.h"
#include "edit/dashboard/items.h"
#include "edit/refusal.h"

#define MOST_COUNTS 100
/* It marks the plot in the text, so it is the same in every language. */
#define TITLE "Counts"

static void
clear_count (gpointer data)
{
  ImmCount *count = data;

  g_free (count->name);
  g_free (count->expression);
  g_free (count->color);
  g_free (count->layer);
  g_free (count->peak_name);
}

/* Takes over the name and the expression. */
static void
add_count (GArray *counts, const ImmLayer *layer, guint member, char *name, char *expression)
{
  gboolean is_enum = layer->type->kind == IMM_TYPE_ENUM;
  g_autofree char *word = is_enum ? g_strdup (name) : imm_layer_get_name (layer);
  ImmCount count = {
    .name = name,
    .expression = expression,
    .color = g_strdup (
        is_enum ? imm_offers_get_member_color (&layer->model->variables[layer->variable], member)
                : ""),
    .layer = imm_layer_get_name (layer),
    .type = layer->type,
    .member = member,
    .peak_name = g_strdelimit (g_strconcat ("peak_", word, NULL), ".", '_'),
  };

  g_array_append_val (counts, count);
}

GArray *
imm_counts_list (const ImmInstance *space)
{
  g_autoptr (GArray) layers = imm_layers_list (space->model);
  GArray *counts = g_array_new (FALSE, FALSE, sizeof (ImmCount));

  g_array_set_clear_func (counts, clear_count);
  for (guint i = 0; i < layers->len && counts->len < MOST_COUNTS; i++) {
    const ImmLayer *layer = &g_array_index (layers, ImmLayer, i);
    const ImmVariable *variable = &space->model->variables[layer->variable];
    g_autofree char *name = imm_layer_get_name (layer);
    g_autofree char *values = imm_offers_name_member (space, name);

    if (variable->kind == IMM_VARIABLE_FLOW)
      continue;
    if (layer->type->kind == IMM_TYPE_BOOL)
      add_count (counts, layer, 0, g_strdup (name), g_strdup_printf ("count(%s)", values));
    else if (imm_type_is_number (layer->type))
      /* Translators: a variable of the cells. */
      add_count (counts, layer, 0, g_strdup_printf (_ ("total %s"), name),
                 g_strdup_printf ("sum(%s)", values));
    for (guint j = 0; j < MIN (layer->type->n_members, MOST_COUNTS); j++)
      add_count (counts, layer, j, g_strdup (layer->type->members[j]),
                 g_strdup_printf ("count(%s == %s)", values, layer->type->members[j]));
  }
  return counts;
}

static char **
list_curves (const ImmItem *plot)
{
  return plot ? imm_line_list_subjects (plot->node) : g_new0 (char *, 1);
}

static gboolean
has_only_counts (const ImmItem *plot)
{
  g_auto (GStrv) curves = list_curves (plot);

  for (char **curve = curves; *curve; curve++)
    if (!g_regex_match_simple ("^count\\([\\w.]+( == \\w+)?\\)$", *curve, 0, 0))
      return FALSE;
  return *curves != NULL;
}

const ImmItem *
imm_counts_find_plot (const ImmModel *root)
{
  const ImmItem *found = NULL;

  for (guint i = 0; root->dashboard && i < root->dashboard->n_items; i++) {
    const ImmItem *item = &root->dashboard->items[i];

    if (item->kind != IMM_ITEM_PLOT)
      continue;
    if (g_strcmp0 (item->title, TITLE) == 0)
      return item;
    if (!found && has_only_counts (item))
      found = item;
  }
  return found;
}

int
imm_counts_find_curve (const ImmModel *root, const ImmCount *count)
{
  g_auto (GStrv) curves = list_curves (imm_counts_find_plot (root));

  for (int i = 0; curves[i]; i++)
    if (g_str_equal (curves[i], count->expression))
      return i;
  return -1;
}

gboolean
imm_counts_is_plotted (const ImmModel *root, const ImmCount *count)
{
  return imm_counts_find_curve (root, count) >= 0;
}

static gboolean
check_room (guint n_curves, GError **error)
{
  if (n_curves > IMM_MAX_CURVES)
    g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                 _ ("A plot has at most %d curves. Take one away first."), IMM_MAX_CURVES);
  return n_curves <= IMM_MAX_CURVES;
}

ImmPatch *
imm_counts_add_plot (const ImmProgram *program, const ImmModel *root, const GPtrArray *counts,
                     GError **error)
{
  const char *curves[IMM_MAX_CURVES + 1] = { 0 };
  const char *each_name[IMM_MAX_CURVES + 1] = { 0 }, *each_color[IMM_MAX_CURVES + 1] = { 0 };
  g_autofree char *names = NULL, *colors = NULL, *line = NULL;

  if (!check_room (counts->len, error))
    return NULL;
  for (guint i = 0; i < counts->len; i++) {
    const ImmCount *count = counts->pdata[i];

    curves[i] = count->expression;
    each_name[i] = count->name;
    each_color[i] = count->color;
  }
  names = imm_spell_texts (each_name);
  colors = imm_spell_texts (each_color);

  const ImmNamedArgument named[] = { { "names", names },
                                     { "colors", colors },
                                     { "title", "\"" TITLE "\"" } };
  line = imm_spell_item (IMM_ITEM_PLOT, curves, named, 3);
  return imm_edit_dashboard_line (program, root, NULL, line, error);
}

/* A plot's `names` or `colors` for those curves, of which the last may be the one that is added. */
static char *
spell_entries (const ImmItem *plot, const char *list, const GPtrArray *curves, const char *added)
{
  g_auto (GStrv) entries =
      imm_line_match_entries (plot->node, list, (const char *const *) curves->pdata);

  if (added) {
    g_free (entries[curves->len - 1]);
    entries[curves->len - 1] = g_strdup (added);
  }
  return imm_spell_texts ((const char *const *) entries);
}

ImmPatch *
imm_counts_toggle (const ImmProgram *program, const ImmModel *root, const ImmCount *count,
                   GError **error)
{
  const ImmItem *plot = imm_counts_find_plot (root);
  gboolean adds = !imm_counts_is_plotted (root, count);
  g_auto (GStrv) old = list_curves (plot);
  g_autoptr (GPtrArray) curves = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  g_autofree char *names = NULL, *colors = NULL;

  if (!plot) {
    g_ptr_array_add (curves, (gpointer) count);
    return imm_counts_add_plot (program, root, curves, error);
  }
  for (char **curve = old; *curve; curve++)
    if (!g_str_equal (*curve, count->expression))
      g_ptr_array_add (curves, *curve);
  if (adds)
    g_ptr_array_add (curves, count->expression);
  if (curves->len == 0)
    return imm_edit_dashboard_line (program, root, plot->node, NULL, error);
  if (!check_room (curves->len, error))
    return NULL;
  names = spell_entries (plot, "names", curves, adds ? count->name : NULL);
  colors = spell_entries (plot, "colors", curves, adds ? count->color : NULL);

  const ImmNamedArgument named[] = { { "names", names }, { "colors", colors } };
  return imm_edit_item_arguments (program, plot->node, (const char *const *) curves->pdata, named,
                                  2, error);
}
