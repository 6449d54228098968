#include "study/family/explorer.h"
#include "study/family/family.h"

typedef struct {
  ImmPruningFunc func;
  gpointer data;
} Listing;

static gboolean
spell_pruning (const GPtrArray *leaders, gpointer data)
{
  const Listing *listing = data;
  g_auto (GStrv) choices = g_new0 (char *, leaders->len + 1);

  for (guint i = 0; i < leaders->len; i++) {
    const ImmSlot *slot = leaders->pdata[i];
    g_autofree char *path = imm_slot_get_path (slot);

    choices[i] =
        g_strconcat (path, "=", slot->declaration->step->calls[slot->decision].label, NULL);
  }
  return listing->func ((const char *const *) choices, listing->data);
}

gboolean
imm_prunings_list (const ImmProgram *program, const ImmBuildOptions *options, ImmPruningFunc func,
                   gpointer data, ImmDiagnostics *diagnostics, ImmFailure *failure)
{
  g_auto (ImmExplorer) explorer = { 0 };

  if (imm_explorer_open (&explorer, program, options, diagnostics) &&
      imm_family_search (explorer.family, spell_pruning, &(Listing){ func, data },
                         &explorer.failure))
    return TRUE;
  imm_explorer_explain (&explorer, failure);
  return FALSE;
}

static gboolean
keep_first (const char *const *choices, gpointer data)
{
  *(char ***) data = g_strdupv ((char **) choices);
  return FALSE;
}

char **
imm_prunings_find_first (const ImmProgram *program, const ImmBuildOptions *options,
                         ImmDiagnostics *diagnostics, ImmFailure *failure)
{
  char **first = NULL;

  imm_prunings_list (program, options, keep_first, &first, diagnostics, failure);
  return first;
}
