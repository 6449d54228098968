/* What layout.c, which places the panels, shares with layout-sight.c, which shows and hides. */
#pragma once

#include "app/widgets/split.h"
#include "app/window/layout.h"
#include "app/window/model-view.h"
#include "app/window/pages.h"
#include "app/window/side-column.h"

/* What can be enlarged. */
typedef enum {
  PART_NONE,
  PART_VIEW,
  PART_SCENE,
  PART_SIDEBAR,
  PART_DASHBOARD,
  PART_INSPECTOR,
  PART_PANES,
  N_PARTS
} Part;

/* Which of the parts that can be hidden are open. */
typedef struct {
  gboolean sidebar;
  gboolean column;
  gboolean panes;
  gboolean scene;        /* with the root */
  gboolean scene_inside; /* with one of its components */
} Openings;

struct _ImmWindowLayout {
  GtkBox parent_instance;
  AdwToastOverlay *toasts;
  GtkOverlay *overlay;
  GtkWidget *foot;
  AdwBin *transport;
  GtkWidget *leave_button;

  GtkWidget *sidebar;
  GtkBox *below_view;
  GtkWidget *strip;
  AdwBin *caption;
  GtkWidget *pane_tools;
  GtkWidget *scene_frame;
  GtkWidget *scene; /* NULL until it is added */
  ImmPages *views;
  ImmPages *side_pages;
  ImmPages *panes;
  ImmModelView *model_view;
  ImmSideColumn *column;
  ImmSplit *sidebar_split;
  ImmSplit *column_split;
  ImmSplit *pane_split;

  ImmWorkbench *workbench;
  AdwToast *toast; /* weak */
  GtkShortcutController *view_keys;
  guint n_views;

  Openings open;
  Openings before_presenting;
  Part enlarged;
  Part focused;
  const char *last_plain_view; /* to go back to from a study */
  gboolean has_model;
  gboolean shows_blank;
  gboolean awaits_run; /* the panes open when it begins */
  gboolean has_chosen_panes;
  gboolean is_pane_tall;
  int other_pane_height; /* as chosen for the panes of the other height */
};

/* IMM_AREA_NONE for an unknown name. */
ImmArea imm_window_layout_find_area (const char *panel);
/* As its root. */
gboolean imm_window_layout_has_space (ImmWindowLayout *self);
/* An exercise's task keeps the front of the sidebar, and widens it. */
gboolean imm_window_layout_has_task (ImmWindowLayout *self);

/* The first comes before the widgets are made, and the second after them. */
void imm_window_layout_add_actions (ImmWindowLayout *self);
void imm_window_layout_follow_workbench (ImmWindowLayout *self);
