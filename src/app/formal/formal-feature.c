/* The Formal view. */
#include "app/formal/formal-view.h"

#include <glib/gi18n.h>

static void
attach (ImmSlots *slots, ImmWorkbench *workbench)
{
  imm_slots_add_view (slots, "formal", _ ("Formal"), "imm-formal-symbolic", 30,
                      imm_formal_view_new (slots, workbench));
}

const ImmFeature imm_formal_feature = { .attach = attach };
