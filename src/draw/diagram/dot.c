#include "draw/diagram/dot.h"

#include "draw/graphviz.h"

/* Most edits leave the graph as it was. */
#define MAX_REMEMBERED 64

static ImmPoint *
run_dot (GVC_t *context, const char *text, guint n_nodes)
{
  ImmPoint *middles = NULL;
  Agraph_t *graph = agmemread (text);
  if (graph == NULL)
    return NULL;
  if (gvLayout (context, graph, "dot") == 0) {
    middles = g_new (ImmPoint, n_nodes);
    for (guint i = 0; i < n_nodes; i++) {
      g_autofree char *name = g_strdup_printf ("n%u", i);
      Agnode_t *node = agnode (graph, name, FALSE);
      middles[i] = (ImmPoint){ ND_coord (node).x, -ND_coord (node).y };
    }
    gvFreeLayout (context, graph);
  }
  agclose (graph);
  return middles;
}

gboolean
imm_dot_lay_out (const char *graph, ImmPoint *middles, guint n_nodes)
{
  static GHashTable *remembered;
  GVC_t *context = imm_graphviz_lock ();

  if (remembered == NULL)
    remembered = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  ImmPoint *found = g_hash_table_lookup (remembered, graph);
  if (found == NULL) {
    found = run_dot (context, graph, n_nodes);
    if (g_hash_table_size (remembered) >= MAX_REMEMBERED)
      g_hash_table_remove_all (remembered);
    g_hash_table_insert (remembered, g_strdup (graph), found);
  }
  if (found != NULL)
    memcpy (middles, found, n_nodes * sizeof *middles);
  imm_graphviz_unlock ();
  return found != NULL;
}
