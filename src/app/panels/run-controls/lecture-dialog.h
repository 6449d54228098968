/* Asks how much of the run to record, and exports it for others to watch. */
#pragma once

#include "app/panels/run-controls/transport-bar.h"

typedef enum {
  IMM_LECTURE_AS_PAGE,
  IMM_LECTURE_AS_ANIMATION
} ImmLectureForm;

void imm_lecture_dialog_show (ImmTransportBar *bar, ImmLectureForm form);
