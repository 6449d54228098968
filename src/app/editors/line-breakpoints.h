/* The breakpoints on lines that stop a window's run. Those in its own text are marks, and move with
 * it. A window that has a used file or the library open shares its own with the windows that use
 * it.
 *
 * Signal "changed": one has come, gone or moved.
 * Signal "show-stop" (const ImmFrame *): the run has stopped at a line. A handler that shows it in
 * the text's stead returns TRUE. */
#pragma once

#include "app/workbench/workbench.h"

/* Categories of source marks */
#define IMM_BREAKPOINT_MARK "breakpoint"
#define IMM_STOP_MARK "stopped-here"

#define IMM_TYPE_LINE_BREAKPOINTS (imm_line_breakpoints_get_type ())
G_DECLARE_FINAL_TYPE (ImmLineBreakpoints, imm_line_breakpoints, IMM, LINE_BREAKPOINTS, GObject)

/* Borrowed. */
ImmLineBreakpoints *imm_line_breakpoints_get (ImmWorkbench *workbench);

/* `file` is the path of a used file's ImmSource, or NULL for the window's own text. */
gboolean imm_line_breakpoints_have (ImmLineBreakpoints *self, const char *file, guint line);
void imm_line_breakpoints_set (ImmLineBreakpoints *self, const char *file, guint line,
                               gboolean breaks);
void imm_line_breakpoints_toggle (ImmLineBreakpoints *self, const char *file, guint line);

guint imm_line_breakpoints_count (ImmLineBreakpoints *self);
char *imm_line_breakpoints_describe (ImmLineBreakpoints *self, guint position);
void imm_line_breakpoints_remove (ImmLineBreakpoints *self, guint position);

/* Marks where the frame has stopped in each window that has that file open, and takes the last mark
 * away. If `brings_up`, the line is also brought into sight. */
void imm_line_breakpoints_show_stop (ImmLineBreakpoints *self, const ImmFrame *frame,
                                     gboolean brings_up);

/* Has a view show both kinds of mark. */
void imm_style_line_marks (GtkSourceView *view);
