/* The Load Inputs and Save Inputs commands. */
#pragma once

#include "app/panels/run-controls/transport-bar.h"

void imm_input_files_load (ImmTransportBar *bar);
void imm_input_files_save (ImmTransportBar *bar);
