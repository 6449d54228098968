#include "app/document/examples.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#include "app/document/course.h"
#include "base/source.h"
#include "config.h"

#define MODELS IMM_RESOURCE_PREFIX "/models/"

/* A folder that is not listed comes last, under its own name. */
static const struct {
  const char *folder;
  const char *title;
} known_topics[] = {
  { "basics/", N_ ("First Steps") },
  { "everyday/", N_ ("Everyday Systems") },
  { "networks/", N_ ("Pipelines and Networks") },
  { "architectures/", N_ ("Processing Architectures") },
  { "classic/", N_ ("Classic DEVS") },
  { "queues/", N_ ("Queues and Chance") },
  { "continuous/", N_ ("Continuous Systems") },
  { "cells/", N_ ("Cell Spaces") },
  { "families/", N_ ("Families and Experiments") },
  { "simplification/", N_ ("Simplification") },
};

static ImmExample
read_example (const char *folder, const char *file)
{
  g_autofree char *path = g_strconcat (folder, file, NULL);
  g_autoptr (GBytes) bytes = g_resources_lookup_data (path, 0, NULL);
  /* The bytes of a resource that is linked in are always there, and end in a zero. */
  const char *text = g_bytes_get_data (bytes, NULL);
  const char *name = file + strspn (file, "0123456789-");
  g_autofree char *comment = imm_read_opening_comment (text);
  g_auto (GStrv) paragraphs = g_strsplit (*comment ? comment : name, "\n\n", 3);
  char *stop = paragraphs[1] ? strstr (paragraphs[1], ". ") : NULL;

  if (stop)
    stop[1] = '\0';
  return (ImmExample){
    .name = g_strndup (name, strlen (name) - strlen (".devs")),
    .file_name = g_strdup (name),
    .title = g_strdup (paragraphs[0]),
    .summary = g_strdup (paragraphs[1] ? paragraphs[1] : ""),
    .text = text,
  };
}

static int
compare_names (const void *a, const void *b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

GStrv
imm_list_resources (const char *folder)
{
  GStrv names = g_resources_enumerate_children (folder, 0, NULL);

  if (!names)
    return g_new0 (char *, 1);
  qsort (names, g_strv_length (names), sizeof *names, compare_names);
  return names;
}

static void
add_topic (GArray *topics, const char *folder_name, const char *title)
{
  g_autofree char *folder = g_strconcat (MODELS, folder_name, NULL);
  g_auto (GStrv) files = imm_list_resources (folder);
  g_autoptr (GArray) examples = g_array_new (FALSE, FALSE, sizeof (ImmExample));

  for (GStrv file = files; *file; file++) {
    if (g_str_has_suffix (*file, ".devs")) {
      ImmExample example = read_example (folder, *file);

      g_array_append_val (examples, example);
    }
  }
  if (examples->len > 0) {
    ImmTopic topic = { g_strdup (title), g_steal_pointer (&examples) };

    g_array_append_val (topics, topic);
  }
}

static gboolean
is_known_topic (const char *folder)
{
  for (guint i = 0; i < G_N_ELEMENTS (known_topics); i++)
    if (g_str_equal (folder, known_topics[i].folder))
      return TRUE;
  return FALSE;
}

const GArray *
imm_examples_get_topics (void)
{
  static GArray *topics;
  g_auto (GStrv) folders = NULL;

  if (topics)
    return topics;
  topics = g_array_new (FALSE, FALSE, sizeof (ImmTopic));
  for (guint i = 0; i < G_N_ELEMENTS (known_topics); i++)
    add_topic (topics, known_topics[i].folder, _ (known_topics[i].title));
  folders = imm_list_resources (MODELS);
  for (GStrv folder = folders; *folder; folder++) {
    g_autofree char *title = g_strndup (*folder, strlen (*folder) - 1);

    title[0] = g_ascii_toupper (title[0]);
    if (g_str_has_suffix (*folder, "/") && !is_known_topic (*folder) &&
        !g_str_equal (*folder, IMM_COURSE_FOLDER))
      add_topic (topics, *folder, title);
  }
  return topics;
}

static GPtrArray *
list_examples (void)
{
  const GArray *topics = imm_examples_get_topics ();
  GPtrArray *all = g_ptr_array_new ();

  for (guint i = 0; i < topics->len; i++) {
    GArray *examples = g_array_index (topics, ImmTopic, i).examples;

    for (guint j = 0; j < examples->len; j++)
      g_ptr_array_add (all, &g_array_index (examples, ImmExample, j));
  }
  return all;
}

const ImmExample *
imm_example_find (const char *name)
{
  g_autoptr (GPtrArray) all = list_examples ();

  for (guint i = 0; i < all->len; i++)
    if (g_str_equal (((const ImmExample *) all->pdata[i])->name, name))
      return all->pdata[i];
  return NULL;
}

char *
imm_examples_list_names (void)
{
  g_autoptr (GPtrArray) all = list_examples ();
  GString *names = g_string_new (NULL);

  for (guint i = 0; i < all->len; i++)
    g_string_append_printf (names, "%s%s", i ? ", " : "",
                            ((const ImmExample *) all->pdata[i])->name);
  return g_string_free (names, FALSE);
}
