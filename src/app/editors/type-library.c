#include "app/editors/type-library.h"

#include "app/widgets/tooltips.h"
#include "draw/icons.h"
#include "edit/coupled/diagram-edits.h"

#include <glib/gi18n.h>

typedef struct {
  const char *title;
  const char *types;
} Topic;

static const Topic topics[] = {
  { N_ ("Queues"), "Source Station Sink Dealer Branch Delay" },
  { N_ ("Generators"), "Generator RandomGenerator RateGenerator TableGenerator Playback" },
  { N_ ("Observing"), "Transducer Counter Acceptor" },
  { N_ ("Processors"),
    "Processor FifoProcessor LifoProcessor PriorityProcessor BalkingProcessor NamedProcessor" },
  { N_ ("Holding and Steering"), "Queue Switch Router Storage" },
  { N_ ("Continuous Systems"), "Constant Integrator Integrator2 Gain Sum Product Threshold" },
};

/* What people look for, where that is not the type's name. */
static const struct {
  const char *type;
  const char *words;
} keywords[] = {
  /* Translators: words to search by, here and below. Give as many as are useful. */
  { "Source", N_ ("arrival arrivals customers jobs create poisson") },
  { "Station", N_ ("server servers queue line waiting service till teller machine resource") },
  { "Sink", N_ ("exit end leave departures dispose") },
  { "Dealer", N_ ("router route dispatcher split share balancer") },
  { "Branch", N_ ("router route split chance probability decide") },
  { "Delay", N_ ("travel transport conveyor") },
  { "RateGenerator", N_ ("arrival arrivals rush schedule poisson") },
  { "Transducer", N_ ("measure meter statistics throughput turnaround") },
};

static const ImmProgram *
get_shipped (void)
{
  static ImmProgram *shipped;

  if (shipped == NULL) {
    g_autoptr (ImmSource) source = imm_source_new ("", "use std");
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
    shipped = imm_program_new (source, diagnostics);
  }
  return shipped;
}

static void
append_types (GPtrArray *types, const ImmProgram *program, GHashTable *names)
{
  for (guint i = 0; i < program->models->len; i++) {
    const ImmModel *model = program->models->pdata[i];
    if (model->node->kind != IMM_NODE_EMPTY &&
        g_hash_table_add (names, (gpointer) model->node->name))
      g_ptr_array_add (types, (gpointer) model);
  }
}

static GPtrArray *
list_types (const ImmProgram *program)
{
  GPtrArray *types = g_ptr_array_new ();
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);

  append_types (types, program, names);
  append_types (types, get_shipped (), names);
  return types;
}

const ImmModel *
imm_library_find (const ImmProgram *program, const char *id)
{
  g_autoptr (GPtrArray) types = list_types (program);

  for (guint i = 0; i < types->len; i++)
    if (g_str_equal (((const ImmModel *) types->pdata[i])->node->name, id))
      return types->pdata[i];
  return NULL;
}

static gboolean
is_shipped (const ImmModel *type)
{
  return g_str_equal (type->node->span.source->path, IMM_LIBRARY_PATH);
}

static void
free_entry (gpointer entry)
{
  g_free (((ImmLibraryEntry *) entry)->topic);
  g_free (entry);
}

static void
add_entry (GPtrArray *entries, const char *topic, ImmLibraryEntry entry)
{
  entry.topic = g_strdup (topic);
  g_ptr_array_add (entries, g_memdup2 (&entry, sizeof entry));
}

static void
add_type (GPtrArray *entries, const char *topic, const ImmModel *type)
{
  const char *name = type->node->name, *words = NULL;

  for (gsize i = 0; is_shipped (type) && i < G_N_ELEMENTS (keywords); i++)
    if (g_str_equal (keywords[i].type, name))
      words = _ (keywords[i].words);
  add_entry (entries, topic,
             (ImmLibraryEntry){ NULL, name, imm_icon_get_for_model (type), name, type->description,
                                words });
}

static void
add_own_types (GPtrArray *entries, const ImmProgram *program, const GPtrArray *types)
{
  for (guint i = 0; i < types->len; i++) {
    const ImmModel *type = types->pdata[i];
    const ImmSource *source = type->node->span.source;
    g_autofree char *file = g_filename_display_basename (source->path);

    if (!is_shipped (type))
      add_type (entries,
                source == ((const ImmSyntax *) program->files->pdata[0])->source ? _ ("This File")
                                                                                 : file,
                type);
  }
}

/* Takes the shipped ones that the topic names out of `types`. */
static void
add_topic (GPtrArray *entries, const Topic *topic, GPtrArray *types)
{
  g_auto (GStrv) names = g_strsplit (topic->types, " ", -1);

  for (char **name = names; *name != NULL; name++)
    for (guint i = 0; i < types->len; i++)
      if (is_shipped (types->pdata[i]) &&
          g_str_equal (((const ImmModel *) types->pdata[i])->node->name, *name))
        add_type (entries, _ (topic->title), g_ptr_array_remove_index (types, i));
}

GPtrArray *
imm_library_list (const ImmProgram *program, const ImmModel *container)
{
  g_autoptr (GPtrArray) types = list_types (program);
  GPtrArray *entries = g_ptr_array_new_with_free_func (free_entry);
  const char *own = _ ("Make Your Own");

  for (guint i = types->len; i-- > 0;)
    if (imm_type_holds_model (types->pdata[i], container))
      g_ptr_array_remove_index (types, i);
  add_own_types (entries, program, types);
  add_topic (entries, &topics[0], types);
  add_entry (entries, own,
             (ImmLibraryEntry){ NULL, IMM_LIBRARY_NEW_ATOMIC, "box", _ ("New Atomic Model"),
                                _ ("A behaviour of your own, from a working template"), NULL });
  add_entry (entries, own,
             (ImmLibraryEntry){ NULL, IMM_LIBRARY_NEW_COUPLED, "network", _ ("New Coupled Model"),
                                _ ("A diagram inside this one"), NULL });
  add_entry (entries, own,
             (ImmLibraryEntry){ NULL, IMM_LIBRARY_EMPTY, "parcel", _ ("Empty Box"),
                                _ ("Wire it now, and give it a type later"), NULL });
  for (gsize i = 1; i < G_N_ELEMENTS (topics); i++)
    add_topic (entries, &topics[i], types);
  for (guint i = 0; i < types->len; i++)
    if (is_shipped (types->pdata[i]))
      add_type (entries, _ ("Others"), types->pdata[i]);
  return entries;
}

void
imm_library_fill (ImmPicker *picker, const ImmProgram *program, const ImmModel *container)
{
  g_autoptr (GPtrArray) entries = imm_library_list (program, container);

  for (guint i = 0; i < entries->len; i++) {
    const ImmLibraryEntry *entry = entries->pdata[i];
    g_autofree char *description = imm_quote_code (entry->description);

    imm_picker_add (picker, entry->topic, entry->id, entry->icon, entry->title, description);
    if (entry->keywords != NULL)
      imm_picker_set_keywords (picker, entry->keywords);
  }
}

char *
imm_library_summarise (const ImmProgram *program, const ImmModel *container)
{
  g_autoptr (GPtrArray) types = list_types (program);
  GString *summary = g_string_new (container->name);

  for (guint i = 0; i < types->len; i++) {
    const ImmModel *type = types->pdata[i];
    g_string_append_printf (summary, "\n%s %s %d %s", type->node->name,
                            imm_icon_get_for_model (type), imm_type_holds_model (type, container),
                            type->description != NULL ? type->description : "");
  }
  return g_string_free (summary, FALSE);
}
