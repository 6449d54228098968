/* How a folder adds itself to the window. A file NAME-feature.c defines
 *
 *   const ImmFeature imm_NAME_feature = { .attach = attach };
 *
 * and the build lists it. Every widget given here is floating and passes to the window. A lower
 * order comes first. Titles and labels are already translated, except in ImmAction. */
#pragma once

#include "app/workbench/workbench.h"

/* The places in one document's window. Valid only during attach. */
typedef struct ImmSlots ImmSlots;

typedef struct {
  /* Called once for each open document, before it has a program. Connect to the workbench with
   * g_signal_connect_object(), and do costly work only while mapped. */
  void (*attach) (ImmSlots *slots, ImmWorkbench *workbench);
} ImmFeature;

/* A main view, in the header's switcher: "diagram" is 10, "text" 20 and "formal" 30. */
void imm_slots_add_view (ImmSlots *self, const char *name, const char *title, const char *icon,
                         int order, GtkWidget *widget);
/* What fills the "diagram" view, below the breadcrumbs, while the shown model is of this kind. */
void imm_slots_add_canvas (ImmSlots *self, ImmModelKind kind, GtkWidget *widget);
/* A bottom pane: "timing" is 10, "events" 20, "protocol" 30, "tests" 40, "family" 50,
 * "experiments" 60 and "problems" 90. Its tab is hidden while the widget is not visible. */
void imm_slots_add_pane (ImmSlots *self, const char *name, const char *title, int order,
                         GtkWidget *widget);
/* A part of the left sidebar, 200 px wide, that scrolls by itself: "structure" is 10. */
void imm_slots_add_sidebar (ImmSlots *self, const char *name, const char *title, int order,
                            GtkWidget *widget);
/* A section of the inspector, which is 260 px wide, has margins and scrolls as a whole. It brings
 * its own heading, and hides itself while it has nothing to say. The run's state is 10,
 * parameters 20 and forms 30. */
void imm_slots_add_inspector (ImmSlots *self, int order, GtkWidget *widget);
/* The full-width bar between the views and the bottom panes. */
void imm_slots_set_transport (ImmSlots *self, GtkWidget *widget);

typedef enum {
  IMM_MENU_NONE,
  IMM_MENU_FILE,
  IMM_MENU_EXPORT,
  IMM_MENU_EDIT,
  IMM_MENU_VIEW,
  IMM_MENU_MODEL,
  IMM_MENU_RUN,
  IMM_MENU_COMPONENT, /* acts on the selection; also the context menu of a component */
  IMM_N_MENUS,
} ImmMenu;

/* An action "win.NAME", with its menu entry and its line in the shortcuts window. */
typedef struct {
  const char *name;
  const char *label; /* marked with N_() */
  ImmMenu menu;
  int order; /* a separator falls between hundreds */
  /* Such as "<Control>g" or "F10|space", or NULL. The focused widget sees a key first, so plain
   * keys do not disturb typing. */
  const char *keys;
  void (*activate) (GSimpleAction *action, GVariant *parameter, gpointer user_data);
  /* For a check item, instead of activate: "true" or "false", and a handler that sets the state. */
  const char *state;
  void (*change_state) (GSimpleAction *action, GVariant *state, gpointer user_data);
} ImmAction;

void imm_slots_add_actions (ImmSlots *self, const ImmAction *actions, guint n_actions,
                            gpointer user_data);
/* Lists in the shortcuts window a key that a widget handles by itself. */
void imm_slots_describe_keys (ImmSlots *self, ImmMenu group, const char *title, const char *keys);
