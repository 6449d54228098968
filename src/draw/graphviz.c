#include "draw/graphviz.h"

#include <glib.h>

/* Graphviz loses a few bytes in each layout. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#else
#define __lsan_disable()
#define __lsan_enable()
#endif

G_LOCK_DEFINE_STATIC (graphviz);

GVC_t *
imm_graphviz_lock (void)
{
  static GVC_t *context;

  G_LOCK (graphviz);
  __lsan_disable ();
  if (context == NULL) {
    agseterr (AGMAX);
    context = gvContext ();
  }
  return context;
}

void
imm_graphviz_unlock (void)
{
  __lsan_enable ();
  G_UNLOCK (graphviz);
}

void
imm_graphviz_set (void *object, const char *name, const char *value)
{
  agsafeset (object, (char *) name, (char *) value, "");
}

/* Graphviz reads numbers in the locale; whole ones with an exponent read the same in all. */
static void
set_inches (Agnode_t *node, const char *name, double points)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  g_snprintf (number, sizeof number, "%de-3", (int) (1000 * points / POINTS_PER_INCH));
  imm_graphviz_set (node, name, number);
}

Agnode_t *
imm_graphviz_add_node (Agraph_t *graph, double width, double height)
{
  Agnode_t *node = agnode (graph, NULL, TRUE);

  set_inches (node, "width", width);
  set_inches (node, "height", height);
  imm_graphviz_set (node, "fixedsize", "true");
  imm_graphviz_set (node, "label", "");
  return node;
}

void
imm_graphviz_reserve_label (Agraph_t *graph, Agedge_t *edge, double width, double height)
{
  g_autofree char *table = g_strdup_printf (
      "<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"0\" FIXEDSIZE=\"TRUE\" WIDTH=\"%d\" "
      "HEIGHT=\"%d\"><TR><TD></TD></TR></TABLE>",
      (int) MIN (width, G_MAXINT16), (int) MIN (height, G_MAXINT16));

  /* The copy goes with the graph; agstrfree () differs between versions of Graphviz. */
  imm_graphviz_set (edge, "label", agstrdup_html (graph, table));
}
