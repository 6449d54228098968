/* Where the phase graph draws the phases and how it bends the arrows, as kept in the text. */
#pragma once

#include "edit/atomic/members.h"

typedef struct {
  double x;
  double y;
} ImmGraphPoint;

/* The middle of the phase. Both look in the models that it extends too, and give FALSE if the text
 * does not say. */
gboolean imm_phase_find_place (const ImmModel *model, const char *phase, ImmGraphPoint *place);
/* From the point halfway between the two phases to the middle of the arrow. */
gboolean imm_arrow_find_bend (const ImmModel *model, const char *from, const char *to,
                              ImmGraphPoint *bend);

/* There is a place for each phase. Those that have not moved keep their spelling. */
ImmPatch *imm_edit_place_phases (const ImmProgram *program, const ImmModel *model,
                                 const ImmGraphPoint *places, GError **error);
/* The same with one more place, for a phase that is added. */
ImmPatch *imm_edit_add_placed_phase (const ImmProgram *program, const ImmModel *model,
                                     const ImmMember *phase, const ImmGraphPoint *places,
                                     GError **error);
/* With no bend, the arrow finds its own way again. A bend holds for the places that it was made
 * with, so those are written too. */
ImmPatch *imm_edit_bend_arrow (const ImmProgram *program, const ImmModel *model, const char *from,
                               const char *to, const ImmGraphPoint *bend,
                               const ImmGraphPoint *places, GError **error);
/* Takes out the model's own places and bends. */
ImmPatch *imm_edit_forget_phase_places (const ImmProgram *program, const ImmModel *model,
                                        GError **error);
/* Those of the arrows from and to the phase; with no phase, all. */
void imm_staged_edit_drop_bends (ImmStagedEdit *self, const char *phase);
