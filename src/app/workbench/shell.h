/* What a panel may ask of the window around it: commands, messages, the theme, and long work.
 *
 * Properties: "view", the name of the main view in front, and "presenting".
 * Signals: "theme-changed" for light, dark, contrast or the size of type, "reveal" (ImmSpan *) when
 * the text is to show a place, and "saving", the last chance to edit the text before it is written.
 * The window answers "toast" (const ImmToast *), "present-panel" (const char *name),
 * "reveal-elsewhere" (ImmSpan *) and "open-text" (ImmOpenRequest *). */
#pragma once

#include <adwaita.h>

#include "app/document/document.h"
#include "app/document/job.h"
#include "app/workbench/commands.h"
#include "draw/theme.h"

#define IMM_TYPE_SHELL (imm_shell_get_type ())
G_DECLARE_FINAL_TYPE (ImmShell, imm_shell, IMM, SHELL, GObject)

ImmShell *imm_shell_new (ImmDocument *document, GtkWindow *window);
void imm_shell_close (ImmShell *self);
/* A parent for dialogs. NULL once it has closed. */
GtkWindow *imm_shell_get_window (ImmShell *self);
/* The pointer stays the same; its contents change before "theme-changed". */
const ImmTheme *imm_shell_get_theme (ImmShell *self);
gboolean imm_shell_is_presenting (ImmShell *self);
/* Plain text, not markup. */
void imm_shell_toast (ImmShell *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

typedef struct {
  const char *text;
  const char *button; /* its label, or NULL for none */
  const char *action;
} ImmToast;

void imm_shell_show_toast (ImmShell *self, const ImmToast *toast);

/* Panels */

/* Brings a panel into sight, wherever the layout has put it. */
void imm_shell_present_panel (ImmShell *self, const char *name);
const char *imm_shell_get_view (ImmShell *self);
/* Brings up the text with that span selected; a span of a used file opens that file. */
void imm_shell_reveal (ImmShell *self, ImmSpan span);

typedef struct {
  const char *name;
  const char *text;
  struct _ImmWorkbench *opened; /* the answer */
} ImmOpenRequest;

/* Opens a window for a document that has no file. The result is borrowed. */
struct _ImmWorkbench *imm_shell_open_text (ImmShell *self, const char *name, const char *text);
/* The editor of the "text" view, for gutter marks and providers. */
GtkSourceView *imm_shell_get_text_view (ImmShell *self);

/* Commands. The menus are made once every panel has been created. */

/* An action "win.NAME", with its menu entry and its line in the shortcuts window. */
typedef struct {
  const char *name;
  const char *label; /* marked with N_(); NULL for no entry */
  ImmMenu menu;
  int order; /* a separator falls between hundreds */
  /* Such as "<Control>g" or "F10|space", or NULL. The focused widget sees a key first, so plain
   * keys do not disturb typing. */
  const char *keys;
  void (*activate) (GSimpleAction *action, GVariant *parameter, gpointer user_data);
  const char *parameter_type; /* such as "s", or NULL */
  /* For a check item, instead of activate: "true" or "false", and a handler that sets the state. */
  const char *state;
  void (*change_state) (GSimpleAction *action, GVariant *state, gpointer user_data);
} ImmAction;

void imm_shell_add_actions (ImmShell *self, const ImmAction *actions, guint n_actions,
                            gpointer user_data);
/* The name is without "win.". */
void imm_shell_enable_action (ImmShell *self, const char *name, gboolean enabled);
/* Lists in the shortcuts window a key that a widget handles by itself. The title is translated. */
void imm_shell_describe_keys (ImmShell *self, ImmMenu group, const char *title, const char *keys);
ImmCommands *imm_shell_get_commands (ImmShell *self);
/* The entries of IMM_MENU_COMPONENT, for a context menu. */
GMenuModel *imm_shell_get_component_menu (ImmShell *self);

/* The direction is 1 for in, -1 for out, and 0 to fit. */
typedef void (*ImmZoomFunc) (GtkWidget *canvas, int direction);
/* The View menu's zoom commands go to this canvas while it is mapped. */
void imm_shell_offer_zoom (ImmShell *self, GtkWidget *canvas, ImmZoomFunc zoom);

/* Jobs */

/* Starts a job whose title, progress and Cancel button show if it lasts more than a moment. An
 * error other than a cancel is shown to the user before `done`, which may be NULL. Closing the
 * window cancels the job, and then `done` does not run. The result is borrowed until then. */
ImmJob *imm_shell_run_job (ImmShell *self, const char *title, ImmJobWork work, ImmJobDone done,
                           gpointer owner, gpointer data, GDestroyNotify free_data);
/* Where those jobs show, for the layout to place. */
GtkWidget *imm_shell_get_job_area (ImmShell *self);
