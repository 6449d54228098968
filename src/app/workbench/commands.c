#include "app/workbench/commands.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"

typedef struct {
  int order;
  char *label;
  char *action;
  char *keys; /* separated by spaces */
} Command;

struct ImmCommands {
  GArray *menus[IMM_N_MENUS]; /* Command, in order */
};

static const char *const menu_titles[IMM_N_MENUS] = {
  [IMM_MENU_NONE] = N_ ("General"),        [IMM_MENU_FILE] = N_ ("File"),
  [IMM_MENU_EXPORT] = N_ ("Export"),       [IMM_MENU_EDIT] = N_ ("Edit"),
  [IMM_MENU_VIEW] = N_ ("View"),           [IMM_MENU_MODEL] = N_ ("Model"),
  [IMM_MENU_PANELS] = N_ ("Panels"),       [IMM_MENU_RUN] = N_ ("Simulation"),
  [IMM_MENU_COMPONENT] = N_ ("Component"),
};

/* Ranges of `order` that get a submenu, so that their menu fits a screen 768 pixels high. */
static const struct {
  ImmMenu menu;
  int first, last;
  const char *title;
} folds[] = {
  { IMM_MENU_RUN, 300, 399, N_ ("Speed") },
  { IMM_MENU_RUN, 420, 499, N_ ("Inputs and Parameter Changes") },
  { IMM_MENU_RUN, 850, 899, N_ ("Experiments and Replications") },
};

static void
clear_command (gpointer data)
{
  Command *command = data;

  g_free (command->label);
  g_free (command->action);
  g_free (command->keys);
}

ImmCommands *
imm_commands_new (void)
{
  ImmCommands *self = g_new (ImmCommands, 1);

  for (guint i = 0; i < IMM_N_MENUS; i++) {
    self->menus[i] = g_array_new (FALSE, FALSE, sizeof (Command));
    g_array_set_clear_func (self->menus[i], clear_command);
  }
  return self;
}

void
imm_commands_free (ImmCommands *self)
{
  for (guint i = 0; i < IMM_N_MENUS; i++)
    g_array_unref (self->menus[i]);
  g_free (self);
}

void
imm_commands_add (ImmCommands *self, ImmMenu menu, int order, const char *label, const char *action,
                  const char *keys)
{
  Command command = { order, g_strdup (label), g_strdup (action), g_strdup (keys) };
  GArray *commands = self->menus[menu];
  guint place = commands->len;

  if (keys)
    g_strdelimit (command.keys, "|", ' ');
  while (place > 0 && g_array_index (commands, Command, place - 1).order > order)
    place--;
  g_array_insert_val (commands, place, command);
}

static void
append_item (GMenu *section, const Command *command)
{
  g_autoptr (GMenuItem) item = g_menu_item_new (command->label, command->action);

  if (command->keys) {
    g_autofree char *first = g_strndup (command->keys, strcspn (command->keys, " "));

    g_menu_item_set_attribute (item, "accel", "s", first);
  }
  g_menu_append_item (section, item);
}

/* The title of the command's submenu, or NULL. */
static const char *
find_fold (ImmMenu menu, const Command *command)
{
  for (gsize i = 0; i < G_N_ELEMENTS (folds); i++)
    if (folds[i].menu == menu && command->order >= folds[i].first &&
        command->order <= folds[i].last)
      return folds[i].title;
  return NULL;
}

void
imm_commands_fill_menu (ImmCommands *self, ImmMenu which, GMenu *menu)
{
  g_autoptr (GMenu) section = NULL;
  g_autoptr (GMenu) submenu = NULL;
  const char *previous_fold = NULL;
  int hundred = 0;

  for (guint i = 0; i < self->menus[which]->len; i++) {
    const Command *command = &g_array_index (self->menus[which], Command, i);
    const char *fold = find_fold (which, command);

    if (!command->action)
      continue;
    if (!section || command->order / 100 != hundred) {
      g_clear_object (&section);
      section = g_menu_new ();
      hundred = command->order / 100;
      g_menu_append_section (menu, NULL, G_MENU_MODEL (section));
    }
    if (fold && fold != previous_fold) {
      g_clear_object (&submenu);
      submenu = g_menu_new ();
      g_menu_append_submenu (section, _ (fold), G_MENU_MODEL (submenu));
    }
    previous_fold = fold;
    append_item (fold ? submenu : section, command);
  }
}

static void
append_submenu (ImmCommands *self, ImmMenu which, GMenu *parent)
{
  g_autoptr (GMenu) menu = g_menu_new ();

  imm_commands_fill_menu (self, which, menu);
  if (g_menu_model_get_n_items (G_MENU_MODEL (menu)) > 0)
    g_menu_append_submenu (parent, _ (menu_titles[which]), G_MENU_MODEL (menu));
}

GMenuModel *
imm_commands_make_main_menu (ImmCommands *self)
{
  static const ImmMenu submenus[] = {
    IMM_MENU_EDIT,      IMM_MENU_VIEW, IMM_MENU_PANELS, IMM_MENU_MODEL,
    IMM_MENU_COMPONENT, IMM_MENU_RUN,  IMM_MENU_EXPORT,
  };
  GMenu *menu = g_menu_new ();
  g_autoptr (GMenu) opening = g_menu_new ();
  g_autoptr (GMenu) topics = g_menu_new ();

  g_menu_append_submenu (opening, _ ("_New"), imm_get_application_menu ("new"));
  g_menu_append (opening, _ ("_Open…"), "app.open");
  g_menu_append (opening, _ ("_Examples"), "app.examples");
  g_menu_append (opening, _ ("Co_urse"), "app.course");
  g_menu_append_section (menu, NULL, G_MENU_MODEL (opening));
  imm_commands_fill_menu (self, IMM_MENU_FILE, menu);
  for (guint i = 0; i < G_N_ELEMENTS (submenus); i++)
    append_submenu (self, submenus[i], topics);
  g_menu_append_section (menu, NULL, G_MENU_MODEL (topics));
  g_menu_append_section (menu, NULL, imm_get_application_menu ("general"));
  return G_MENU_MODEL (menu);
}

static GtkWidget *
make_shortcut_row (const Command *command)
{
  g_autoptr (GString) title = g_string_new (command->label);
  g_auto (GStrv) keys = g_strsplit (command->keys, " ", 3);
  g_autofree char *shown = g_strjoin (" ", keys[0], keys[1], NULL);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, NULL);

  g_string_replace (title, "_", "", 0);
  g_string_replace (title, "…", "", 0);
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (row), title->str);
  adw_action_row_add_suffix (ADW_ACTION_ROW (row),
                             g_object_new (GTK_TYPE_SHORTCUT_LABEL, "accelerator", shown, "valign",
                                           GTK_ALIGN_CENTER, NULL));
  return row;
}

static void
add_shortcut_group (ImmCommands *self, ImmMenu which, AdwPreferencesPage *page)
{
  AdwPreferencesGroup *group = NULL;

  for (guint i = 0; i < self->menus[which]->len; i++) {
    const Command *command = &g_array_index (self->menus[which], Command, i);

    if (!command->keys)
      continue;
    if (!group) {
      group = g_object_new (ADW_TYPE_PREFERENCES_GROUP, "title", _ (menu_titles[which]), NULL);
      adw_preferences_page_add (page, group);
    }
    adw_preferences_group_add (group, make_shortcut_row (command));
  }
}

GtkWindow *
imm_commands_make_shortcuts_window (ImmCommands *self)
{
  static const ImmMenu groups[] = {
    IMM_MENU_RUN,       IMM_MENU_FILE, IMM_MENU_EXPORT, IMM_MENU_EDIT, IMM_MENU_MODEL,
    IMM_MENU_COMPONENT, IMM_MENU_VIEW, IMM_MENU_PANELS, IMM_MENU_NONE,
  };
  AdwPreferencesWindow *window =
      g_object_new (ADW_TYPE_PREFERENCES_WINDOW, "title", _ ("Keyboard Shortcuts"),
                    "default-height", 680, "search-enabled", FALSE, NULL);
  AdwPreferencesPage *page = ADW_PREFERENCES_PAGE (adw_preferences_page_new ());

  for (guint i = 0; i < G_N_ELEMENTS (groups); i++)
    add_shortcut_group (self, groups[i], page);
  gtk_widget_add_css_class (GTK_WIDGET (page), "keys");
  adw_preferences_window_add (window, page);
  return GTK_WINDOW (window);
}
