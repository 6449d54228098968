/* The settings of a `view` that arrange the picture of a space. They are plain words, so they are
 * known without a run. */
#pragma once

#include "lang/model.h"

/* How a variable joins the picture of another: `show: "dots"`. */
typedef enum {
  IMM_SHOW_NOT,
  IMM_SHOW_OVER,
  IMM_SHOW_DOTS,
  IMM_SHOW_ARROWS,
  IMM_SHOW_BESIDE,
  IMM_N_SHOWS,
} ImmShow;

/* NULL for IMM_SHOW_NOT. */
const char *imm_show_get_word (ImmShow show);
gboolean imm_variable_can_show (const ImmModel *model, const ImmVariable *variable, ImmShow show);
ImmShow imm_variable_get_show (const ImmVariable *variable);

/* The first variable whose view sets "grid" or "whole" to true, or NULL. */
const ImmVariable *imm_space_find_view_flag (const ImmModel *model, const char *flag);
