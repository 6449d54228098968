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
