#include "app/application/application.h"

#include <glib/gi18n.h>

#include "app/application/about.h"
#include "app/application/gallery-course.h"
#include "app/application/gallery.h"
#include "app/application/help-window.h"
#include "app/application/opening.h"
#include "app/application/preferences.h"
#include "app/application/recovery.h"
#include "app/application/space-templates.h"
#include "app/document/examples.h"
#include "app/settings/appearance.h"
#include "app/settings/settings.h"
#include "app/widgets/file-chooser.h"
#include "app/widgets/helpers.h"
#include "app/widgets/tooltips.h"
#include "config.h"
#include "core-resources.h"
#include "edit/atomic/template.h"

struct _ImmApplication {
  AdwApplication parent_instance;
  gboolean has_offered_recovery;
};

G_DEFINE_FINAL_TYPE (ImmApplication, imm_application, ADW_TYPE_APPLICATION)

static void
update_recent_menu (void)
{
  GMenu *menu = G_MENU (imm_get_application_menu ("recent"));
  g_auto (GStrv) paths = imm_settings_get_recent_files ();

  g_menu_remove_all (menu);
  for (GStrv path = paths; *path; path++) {
    g_autofree char *name = g_filename_display_basename (*path);
    g_autoptr (GString) label = g_string_new (name);
    g_autoptr (GMenuItem) item = NULL;

    g_string_replace (label, "_", "__", 0);
    item = g_menu_item_new (label->str, NULL);
    g_menu_item_set_action_and_target (item, "app.open-file", "^ay", *path);
    g_menu_append_item (menu, item);
  }
}

static void
on_new (GSimpleAction *action, GVariant *kind, gpointer data)
{
  g_autofree char *path = g_strconcat (IMM_RESOURCE_PREFIX "/ui/application/templates/",
                                       g_variant_get_string (kind, NULL), ".devs", NULL);
  g_autoptr (GBytes) bytes = g_resources_lookup_data (path, 0, NULL);
  g_autofree char *text =
      bytes ? g_strdup (g_bytes_get_data (bytes, NULL)) : imm_atomic_template_file ();

  imm_open_text (_ ("untitled.devs"), text);
}

static void
on_new_space (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  imm_space_templates_present (gtk_application_get_active_window (self));
}

static void
on_file_chosen (GtkWidget *owner, const char *path)
{
  imm_open_file (path);
}

static void
on_open (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  static const ImmFileKind kinds[] = { { N_ ("Models and Life Patterns"), "devs ma rle" },
                                       { NULL, NULL } };
  GtkWindow *window = gtk_application_get_active_window (self);

  if (window)
    imm_choose_file_to_open (GTK_WIDGET (window), _ ("Open Model"), kinds, on_file_chosen);
}

static void
on_open_file (GSimpleAction *action, GVariant *path, gpointer data)
{
  imm_open_file (g_variant_get_bytestring (path));
}

static void
on_open_example (GSimpleAction *action, GVariant *name, gpointer data)
{
  const ImmExample *example = imm_example_find (g_variant_get_string (name, NULL));

  if (example)
    imm_open_text (example->file_name, example->text);
}

static void
on_open_exercise (GSimpleAction *action, GVariant *number, gpointer data)
{
  imm_open_lesson (g_variant_get_uint32 (number));
}

static void
on_examples (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  imm_present_single_window (IMM_TYPE_GALLERY);
}

static void
on_course (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  imm_gallery_show_course (IMM_GALLERY (imm_present_single_window (IMM_TYPE_GALLERY)));
}

static void
on_help (GSimpleAction *action, GVariant *page, gpointer data)
{
  imm_help_window_show_page (IMM_HELP_WINDOW (imm_present_single_window (IMM_TYPE_HELP_WINDOW)),
                             g_variant_get_string (page, NULL));
}

static void
on_preferences (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  imm_preferences_show (gtk_application_get_active_window (self));
}

static void
on_about (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  imm_about_show (gtk_application_get_active_window (self));
}

/* Each window asks about its own unsaved work. */
static void
on_quit (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  g_autoptr (GList) windows = g_list_copy (gtk_application_get_windows (self));

  for (GList *item = windows; item; item = item->next)
    gtk_window_close (item->data);
}

static void
add_actions (GtkApplication *self)
{
  static const GActionEntry actions[] = {
    { .name = "new", .activate = on_new, .parameter_type = "s" },
    { .name = "new-space", .activate = on_new_space },
    { .name = "open", .activate = on_open },
    { .name = "open-file", .activate = on_open_file, .parameter_type = "ay" },
    { .name = "open-example", .activate = on_open_example, .parameter_type = "s" },
    { .name = "open-exercise", .activate = on_open_exercise, .parameter_type = "u" },
    { .name = "examples", .activate = on_examples },
    { .name = "course", .activate = on_course },
    { .name = "help", .activate = on_help, .parameter_type = "s" },
    { .name = "preferences", .activate = on_preferences },
    { .name = "about", .activate = on_about },
    { .name = "quit", .activate = on_quit },
  };
  static const char *const keys[][2] = {
    { "app.new::coupled", "<Control>n" },
    { "app.open", "<Control>o" },
    { "app.examples", "<Control><Shift>o" },
    { "app.help::tutorial", "F1" },
    { "app.help::language", "<Shift>F1" },
    { "app.preferences", "<Control>comma" },
    { "app.quit", "<Control>q" },
    { "window.close", "<Control>w" },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  for (guint i = 0; i < G_N_ELEMENTS (keys); i++)
    gtk_application_set_accels_for_action (self, keys[i][0], (const char *[]){ keys[i][1], NULL });
}

static gboolean
on_files_dropped (GtkDropTarget *target, const GValue *files)
{
  g_autoptr (GSList) list = gdk_file_list_get_files (g_value_get_boxed (files));

  for (GSList *item = list; item; item = item->next)
    if (g_file_peek_path (item->data))
      imm_open_file (g_file_peek_path (item->data));
  return TRUE;
}

static void
imm_application_window_added (GtkApplication *application, GtkWindow *window)
{
  GtkDropTarget *target = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  GTK_APPLICATION_CLASS (imm_application_parent_class)->window_added (application, window);
  /* Ahead of the text view, which would insert the file's name. */
  gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (target), GTK_PHASE_CAPTURE);
  g_signal_connect (target, "drop", G_CALLBACK (on_files_dropped), NULL);
  gtk_widget_add_controller (GTK_WIDGET (window), GTK_EVENT_CONTROLLER (target));
}

static void
imm_application_startup (GApplication *application)
{
  ImmApplication *self = IMM_APPLICATION (application);

  G_APPLICATION_CLASS (imm_application_parent_class)->startup (application);
  gtk_source_init ();
  imm_appearance_init ();
  imm_tooltips_init ();
  add_actions (GTK_APPLICATION (self));
  g_signal_connect (imm_settings_get (), "changed::recent-files", update_recent_menu, NULL);
  update_recent_menu ();
}

/* What can be answered without a window. -1 goes on to open one. */
static int
imm_application_handle_local_options (GApplication *application, GVariantDict *options)
{
  const char *example;

  if (g_variant_dict_contains (options, "version")) {
    g_print ("Imminent %s\n", IMM_VERSION);
    return EXIT_SUCCESS;
  }
  if (g_variant_dict_contains (options, "check-display"))
    return gtk_init_check () ? EXIT_SUCCESS : EXIT_FAILURE;
  if (g_variant_dict_lookup (options, "example", "&s", &example) && !imm_example_find (example)) {
    g_autofree char *names = imm_examples_list_names ();

    g_printerr (_ ("There is no example named “%s”. The examples are: %s\n"), example, names);
    return 2;
  }
  if (!gtk_init_check ()) {
    g_printerr ("%s\n", _ ("Imminent cannot open its window, because there is no display. To run a "
                           "model in the terminal, use: imminent-cli run FILE"));
    return EXIT_FAILURE;
  }
  if (!imm_settings_get ()) {
    g_printerr ("%s\n", _ ("Imminent’s settings schema is missing. Install the program again."));
    return EXIT_FAILURE;
  }
  return -1;
}

static int
imm_application_command_line (GApplication *application, GApplicationCommandLine *command_line)
{
  ImmApplication *self = IMM_APPLICATION (application);
  GVariantDict *options = g_application_command_line_get_options_dict (command_line);
  g_autoptr (GVariant) example =
      g_variant_dict_lookup_value (options, "example", G_VARIANT_TYPE_STRING);
  g_autofree const char **files = NULL;

  g_variant_dict_lookup (options, G_OPTION_REMAINING, "^a&ay", &files);
  for (const char **name = files; name && *name; name++) {
    g_autoptr (GFile) file = g_application_command_line_create_file_for_arg (command_line, *name);

    imm_open_file (g_file_peek_path (file) ? g_file_peek_path (file) : *name);
  }
  if (example)
    on_open_example (NULL, example, self);
  if (!files && !example)
    imm_present_single_window (IMM_TYPE_GALLERY);
  if (!self->has_offered_recovery) {
    self->has_offered_recovery = TRUE;
    imm_offer_recovery (gtk_application_get_active_window (GTK_APPLICATION (self)));
  }
  return EXIT_SUCCESS;
}

static void
imm_application_activate (GApplication *application)
{
  imm_present_single_window (IMM_TYPE_GALLERY);
}

static void
imm_application_class_init (ImmApplicationClass *class)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (class);

  application_class->startup = imm_application_startup;
  application_class->handle_local_options = imm_application_handle_local_options;
  application_class->command_line = imm_application_command_line;
  application_class->activate = imm_application_activate;
  GTK_APPLICATION_CLASS (class)->window_added = imm_application_window_added;
}

static void
imm_application_init (ImmApplication *self)
{
  static const GOptionEntry options[] = {
    { "example", 0, 0, G_OPTION_ARG_STRING, NULL,
      N_ ("Open a copy of an example, such as gpt or life"), N_ ("NAME") },
    { "check-display", 0, 0, G_OPTION_ARG_NONE, NULL,
      N_ ("Only tell by the exit status whether a window can be opened"), NULL },
    { "version", 0, 0, G_OPTION_ARG_NONE, NULL, N_ ("Print the version"), NULL },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, NULL, NULL, N_ ("[FILE…]") },
    G_OPTION_ENTRY_NULL,
  };

  /* This links in the examples and the help pages, which then register themselves. */
  imm_core_get_resource ();
  g_application_add_main_option_entries (G_APPLICATION (self), options);
}

ImmApplication *
imm_application_new (void)
{
  return g_object_new (IMM_TYPE_APPLICATION, "application-id", IMM_APP_ID, "flags",
                       G_APPLICATION_HANDLES_COMMAND_LINE,
                       /* GTK loads gtk/menus.ui from there. */
                       "resource-base-path", IMM_RESOURCE_PREFIX "/ui", NULL);
}
