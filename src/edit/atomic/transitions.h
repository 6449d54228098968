/* Transitions that are drawn in the phase graph, and the code that is written for them. */
#pragma once

#include "edit/atomic/members.h"

/* Texts are names or code, as typed; NULL for what is left out. It owns them. */
typedef struct {
  char *from;
  char *to;
  char *input; /* NULL for a timed transition */
  char *guard;
  char *chance; /* that it is taken when its turn comes and its guard holds */
  char *actions;
  char *stay;          /* the time in `to`; NULL is what the phase has elsewhere */
  gboolean keeps_time; /* after an input, the time that is left runs on instead */

  /* Of a timed one */
  char *after; /* belongs to `from`, so it changes for all its timed transitions */
  char *outputs;

  /* What the texts use and the model is to get with them. It borrows these. */
  const ImmMember *declared;
  guint n_declared;

  /* Set by reading: parts that the code does in a way that cannot be drawn, and so stay. */
  gboolean target_is_fixed;
  gboolean actions_are_fixed;
  gboolean outputs_are_fixed;
  gboolean after_is_fixed;
  gboolean is_inherited; /* changing it overrides it */
} ImmDrawnTransition;

void imm_drawn_transition_clear (ImmDrawnTransition *self);

/* An edge of the phase graph. */
typedef struct {
  const char *from;
  const char *to;
  const char *input;
  ImmSpan statement;
  gboolean shared; /* the statement serves other edges too */
  gboolean alone;  /* it is the only timed edge from its phase, or its input always takes it */
} ImmDrawnEdge;

/* With no statement and no `to`, what a new transition from that phase starts from. */
ImmDrawnTransition imm_drawn_transition_read (const ImmModel *model, const ImmDrawnEdge *edge);
/* The time that a transition without a `stay` gives to the phase, or NULL for ever. */
char *imm_phase_copy_usual_time (const ImmModel *model, const char *phase);
/* The name under which the code of an input transition knows the value. */
char *imm_drawn_transition_name_value (const ImmModel *model, const char *input);
/* The same for the index of an input that is an array; otherwise NULL. */
char *imm_drawn_transition_name_index (const ImmModel *model, const char *input);

/* IMM_EDIT_ERROR_TEXT_ONLY where the code is too intricate for a drawing to say what should
 * become of it. */
ImmPatch *imm_edit_add_transition (const ImmProgram *program, const ImmModel *model,
                                   const ImmDrawnTransition *transition, GError **error);
/* With no edge, it adds the transition. */
ImmPatch *imm_edit_change_transition (const ImmProgram *program, const ImmModel *model,
                                      const ImmDrawnEdge *edge,
                                      const ImmDrawnTransition *transition, GError **error);
/* Only a timed transition can send. So for one on an input that has outputs, this leads the input
 * to a new phase whose time is 0, and adds a timed transition from there that sends them. */
ImmPatch *imm_edit_answer_input (const ImmProgram *program, const ImmModel *model,
                                 const ImmDrawnEdge *edge, const ImmDrawnTransition *transition,
                                 GError **error);
/* The name that the new phase gets. */
char *imm_model_name_answering_phase (const ImmModel *model);
/* The ImmMember that the first unknown name in a transition can become, with interned texts. The
 * edge is NULL for a new transition. */
GArray *imm_drawn_transition_suggest_members (const ImmProgram *program, const ImmModel *model,
                                              const ImmDrawnEdge *edge,
                                              const ImmDrawnTransition *transition);
/* A phase that loses its last timed transition becomes passive. */
ImmPatch *imm_edit_remove_transition (const ImmProgram *program, const ImmModel *model,
                                      const ImmDrawnEdge *edge, GError **error);
/* Has it tried one turn earlier or later among those from its phase on the same occasion. */
ImmPatch *imm_edit_reorder_transition (const ImmProgram *program, const ImmModel *model,
                                       const ImmDrawnEdge *edge, gboolean earlier, GError **error);
/* Has the model start in that phase. */
ImmPatch *imm_edit_set_initial_phase (const ImmProgram *program, const ImmModel *model,
                                      const char *phase, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ImmDrawnTransition, imm_drawn_transition_clear)
