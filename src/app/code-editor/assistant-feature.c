/* Completion and hover help in the text view. */
#include "app/code-editor/assistant.h"
#include "app/window/feature.h"

#include <glib/gi18n.h>

static void
attach (ImmSlots *slots, ImmWorkbench *workbench)
{
  imm_assistant_attach (imm_workbench_get_text_view (workbench),
                        imm_workbench_get_document (workbench), NULL);
  imm_slots_describe_keys (slots, IMM_MENU_EDIT, _ ("Complete a Name"), "<Control>space");
}

const ImmFeature imm_assistant_feature = { .attach = attach };
