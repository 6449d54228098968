/* Shows a run in the editor of one block: the statements that ran, with the values that they
 * changed, and in the margin the breakpoints and where it has stopped. The widget itself is a line
 * that sums the changes up. */
#pragma once

#include "app/editors/block-editor.h"

#define IMM_TYPE_CODE_MARKS (imm_code_marks_get_type ())
G_DECLARE_FINAL_TYPE (ImmCodeMarks, imm_code_marks, IMM, CODE_MARKS, AdwBin)

ImmCodeMarks *imm_code_marks_new (ImmWorkbench *workbench, ImmBlockEditor *editor);
/* What the editor shows, as found by imm_block_editor_find_code (). */
void imm_code_marks_set_code (ImmCodeMarks *self, ImmSpan code);
