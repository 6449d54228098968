/* The window's side of app/window/feature.h. */
#pragma once

#include "app/window/commands.h"
#include "app/window/workspace.h"

struct ImmSlots {
  GtkApplicationWindow *window;
  ImmWorkspace *workspace;
  ImmCommands *commands;
  GtkShortcutController *keys;
  GArray *parts; /* what has been handed in, in order */
};

/* Attaches every feature, and puts their widgets into the workspace. Set all but `parts` first. */
void imm_slots_attach_features (ImmSlots *self, ImmWorkbench *workbench);
