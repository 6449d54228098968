/* The gestures that only change the picture, by the lines of lang/arrangement.h. They behave as
 * those of diagram-edits.h. A box goes by the name on it, such as "p[2]". */
#pragma once

#include "edit/coupled/member-lookup.h"
#include "lang/arrangement.h"

/* `word` is "title", "note" or "frame". The size is written if it is given. */
ImmPatch *imm_edit_add_annotation (ImmEdit *self, const char *word, const char *text,
                                   const ImmPlace *place, const ImmPlace *size, GError **error);
ImmPatch *imm_edit_set_annotation_text (ImmEdit *self, const ImmNode *annotation, const char *text,
                                        GError **error);
ImmPatch *imm_edit_resize_annotation (ImmEdit *self, const ImmNode *annotation, double width,
                                      double height, GError **error);

/* Sets or clears IMM_FLAG_FLIPPED or IMM_FLAG_COMPACT. Both lists end in NULL. */
ImmPatch *imm_edit_set_box_flag (ImmEdit *self, const char *const *boxes, ImmNodeFlags flag,
                                 gboolean is_set, GError **error);
/* With no ports, back to the order of their declarations. */
ImmPatch *imm_edit_set_port_order (ImmEdit *self, const char *box, const char *const *ports,
                                   GError **error);

/* These add to a patch from imm_edit_begin (), so that one gesture can do several things. */

/* `subject` is as in "a.out -> b.in". With no points, the wire is routed automatically. */
void imm_edit_put_route (ImmEdit *self, ImmPatch *patch, const char *subject,
                         const ImmPlace *points, guint n_points);
/* Writes each place in the `show` line of the box that it names. */
void imm_edit_put_shown_places (ImmEdit *self, ImmPatch *patch, const ImmPlace *places,
                                guint n_places);
/* Removes the model's own routes, and the places in its `show` lines. */
void imm_edit_forget_arrangement (ImmEdit *self, ImmPatch *patch);
/* Moves every place in such a line. */
void imm_patch_shift_arrangement (ImmPatch *patch, const ImmNode *line, double dx, double dy);
/* Whether a member is one of the edit's annotations, or a `show` or a `route` that is about the
 * named components alone. */
gboolean imm_edit_takes_along (const ImmEdit *self, const ImmNode *line, const char *const *names);
/* Removes the lines that the patch leaves with nothing to refer to. */
void imm_patch_remove_stale_arrangement (ImmPatch *patch, const ImmProgram *before,
                                         const ImmProgram *after);
