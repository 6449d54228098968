/* The window in which a new cell space is chosen by its picture. */
#pragma once

#include <adwaita.h>

#define IMM_TYPE_SPACE_TEMPLATES (imm_space_templates_get_type ())
G_DECLARE_FINAL_TYPE (ImmSpaceTemplates, imm_space_templates, IMM, SPACE_TEMPLATES, AdwWindow)

/* The parent may be NULL. */
void imm_space_templates_present (GtkWindow *parent);
