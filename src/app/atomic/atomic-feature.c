/* The editor of atomic models. */
#include "app/atomic/editor.h"

#include <glib/gi18n.h>

static void
attach (ImmSlots *slots, ImmWorkbench *workbench)
{
  imm_slots_add_canvas (slots, IMM_MODEL_ATOMIC, imm_atomic_editor_new (slots, workbench));
  imm_slots_describe_keys (slots, IMM_MENU_MODEL, _ ("Edit the Selected Phase or Transition"),
                           "Return");
  imm_slots_describe_keys (slots, IMM_MENU_MODEL, _ ("Delete the Selected Phase or Transition"),
                           "Delete");
}

const ImmFeature imm_atomic_feature = { .attach = attach };
