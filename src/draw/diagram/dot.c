#include "draw/diagram/dot.h"

#include <gvc.h>

/* Graphviz loses a few bytes in each layout, which is one reason to remember its answers. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#else
#define __lsan_disable()
#define __lsan_enable()
#endif

#define MAX_REMEMBERED 64

/* It keeps its state in globals. */
G_LOCK_DEFINE_STATIC (graphviz);

static ImmPoint *
run_dot (const char *text, guint n_nodes)
{
  static GVC_t *context;
  ImmPoint *middles = NULL;

  if (context == NULL) {
    agseterr (AGMAX);
    context = gvContext ();
  }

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

  G_LOCK (graphviz);
  if (remembered == NULL)
    remembered = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  ImmPoint *found = g_hash_table_lookup (remembered, graph);
  if (found == NULL) {
    __lsan_disable ();
    found = run_dot (graph, n_nodes);
    __lsan_enable ();
    if (g_hash_table_size (remembered) >= MAX_REMEMBERED)
      g_hash_table_remove_all (remembered);
    g_hash_table_insert (remembered, g_strdup (graph), found);
  }
  if (found != NULL)
    memcpy (middles, found, n_nodes * sizeof *middles);
  G_UNLOCK (graphviz);
  return found != NULL;
}
