#include "config.h"
#include "core-resources.h"
#include "native/writer-private.h"

/* A C compiler takes minutes over a function that is much larger, and clang refuses a deeper one.
 */
#define MOST_BYTES (256 << 10)
#define MOST_CHECKS 1000
#define DEEPEST_NESTING 160

ImmWriter *
imm_writer_new (const ImmProgram *program)
{
  ImmWriter *self = g_new0 (ImmWriter, 1);

  self->program = imm_program_ref (program);
  self->vm = imm_vm_new (program);
  self->arena = imm_arena_new ();
  self->functions = g_hash_table_new (NULL, NULL);
  self->unwritten = g_ptr_array_new ();
  self->exported = g_hash_table_new (NULL, NULL);
  self->exports = g_array_new (FALSE, FALSE, sizeof (ImmExport));
  self->sites = g_array_new (FALSE, FALSE, sizeof (ImmSite));
  self->is_faulty = IMM_ARENA_NEW (self->arena, gboolean, program->globals->len);
  self->prototypes = g_string_new (NULL);
  self->definitions = g_string_new (NULL);
  self->tail = g_string_new (NULL);
  return self;
}

void
imm_writer_free (ImmWriter *self)
{
  if (!self)
    return;
  g_string_free (self->tail, TRUE);
  g_string_free (self->definitions, TRUE);
  g_string_free (self->prototypes, TRUE);
  g_array_unref (self->sites);
  g_array_unref (self->exports);
  g_hash_table_unref (self->exported);
  g_ptr_array_unref (self->unwritten);
  g_hash_table_unref (self->functions);
  imm_arena_free (self->arena);
  imm_vm_free (self->vm);
  imm_program_unref (self->program);
  g_free (self);
}

/* No keyword, and no name in the prelude, ends in an underscore and a number. */
const char *
imm_writer_make_name (ImmWriter *self, const char *name)
{
  return imm_arena_printf (self->arena, "%s_%u", imm_c_sanitise (self, name), ++self->n_names);
}

const char *
imm_writer_export (ImmWriter *self, const ImmModel *model, const ImmFunction *function)
{
  if (!g_hash_table_add (self->exported, model ? (gpointer) model : (gpointer) function))
    return NULL;

  const char *name = imm_writer_make_name (self, model ? model->name : function->name);
  ImmExport export = { model, function, imm_arena_printf (self->arena, "devs_%s_entry", name) };

  g_array_append_val (self->exports, export);
  return export.symbol;
}

/* A global that fails is left for the run to meet, if it ever does. */
gboolean
imm_writer_get_constant (ImmWriter *self, const ImmExpr *expr, ImmValue *value)
{
  if (expr->kind != IMM_EXPR_GLOBAL)
    return imm_expr_get_constant (expr, value);
  if (imm_type_is_object (expr->type) || self->is_faulty[expr->index])
    return FALSE;

  ImmContext context = { .resolution = self->program->resolution, .limits = &imm_default_limits };

  self->is_faulty[expr->index] = !imm_vm_get_global (self->vm, expr->index, &context, value);
  imm_context_clear (&context);
  return !self->is_faulty[expr->index];
}

static char *
format_heading (const ImmCBody *body, const char *name)
{
  const ImmFunction *function = body->function;
  GString *heading = g_string_new (name);

  g_string_append (heading, " (ImmNative *run, ImmState *state, ImmContext *context");
  for (guint i = 0; i < function->n_arguments; i++)
    g_string_append_printf (heading, ", %s %s", imm_c_type (function->locals[i].type),
                            body->locals[i]);
  g_string_append (heading, function->result->kind == IMM_TYPE_NONE ? ")" : ", ImmValue *result)");
  return g_string_free (heading, FALSE);
}

/* Declares the variables, and gives the names of those that hold a reference. */
static GPtrArray *
write_declarations (ImmCBody *body, guint n_inputs)
{
  const ImmFunction *function = body->function;
  GPtrArray *owners = g_ptr_array_new ();

  for (guint i = 0; i < n_inputs; i++)
    if (body->bags[i])
      g_ptr_array_add (owners, (gpointer) body->bags[i]);
  for (int i = 1; i <= body->n_holders; i++)
    g_ptr_array_add (owners, (gpointer) IMM_C (body, "held%d", i));
  for (guint i = 0; i < owners->len; i++)
    imm_c_line (body, "ImmValue %s = { 0 };", (const char *) owners->pdata[i]);
  for (guint i = 0; i < function->n_locals; i++) {
    const ImmType *type = function->locals[i].type;
    gboolean is_object = imm_type_is_object (type);

    if (i >= function->n_arguments)
      imm_c_line (body, "%s %s = %s;", imm_c_type (type), body->locals[i],
                  is_object ? "{ 0 }" : "0");
    else if (is_object)
      imm_c_line (body, "imm_retain (%s);", body->locals[i]);
    if (is_object)
      g_ptr_array_add (owners, (gpointer) body->locals[i]);
  }
  return owners;
}

static void
write_ending (ImmCBody *body, const GPtrArray *owners)
{
  if (body->returns_early)
    g_string_append (body->out, "done:\n");
  if (body->n_checks > 0)
    g_string_append (body->out, "  succeeded = true;\nfail:\n");
  for (guint i = 0; i < owners->len; i++)
    imm_c_line (body, "imm_release (%s);", (const char *) owners->pdata[i]);
  imm_c_line (body, "return %s;", body->n_checks > 0 ? "succeeded" : "true");
  imm_c_line (body, "}");
}

static void
write_handover_to_interpreter (ImmCBody *body)
{
  const ImmFunction *function = body->function;
  g_autoptr (GString) arguments = g_string_new (NULL);

  for (guint i = 0; i < function->n_arguments; i++)
    g_string_append_printf (arguments, "%s, ",
                            imm_c_box (body, function->locals[i].type, body->locals[i]));
  imm_c_line (body, "// Too large to compile in good time.");
  imm_c_try (body, "imm_interpret (run, %d, state, context, VALUES (%s{ 0 }), %s)",
             imm_c_add_site (body, (ImmSite){ .block = function }), arguments->str,
             function->result->kind == IMM_TYPE_NONE ? "NULL" : "result");
}

static const char *
write_statements (ImmCBody *body)
{
  GString *outer = imm_c_begin_aside (body);

  imm_c_block (body, body->function->body);
  if (body->out->len > MOST_BYTES || body->n_checks > MOST_CHECKS ||
      body->deepest > DEEPEST_NESTING) {
    g_string_truncate (body->out, 0);
    write_handover_to_interpreter (body);
  }
  return imm_c_end_aside (body, outer);
}

static void
write_function (ImmWriter *self, ImmCFunction *written)
{
  const ImmFunction *function = written->function;
  guint n_inputs = function->model ? function->model->n_inputs : 0;
  g_autofree const char **locals = g_new (const char *, function->n_locals);
  g_autofree const char **bags = g_new0 (const char *, n_inputs);
  ImmCBody body = { .writer = self,
                    .function = function,
                    .out = self->definitions,
                    .locals = locals,
                    .bags = bags,
                    .is_counted = written->is_counted };

  for (guint i = 0; i < function->n_locals; i++)
    locals[i] = imm_writer_make_name (self, function->locals[i].name);

  const char *statements = write_statements (&body);
  g_autofree char *heading = format_heading (&body, written->name);

  g_string_append_printf (self->prototypes, "static inline bool %s;\n", heading);
  imm_c_line (&body, "\nstatic inline bool\n%s\n{", heading);
  if (body.n_checks > 0)
    imm_c_line (&body, "bool succeeded = false;");

  g_autoptr (GPtrArray) owners = write_declarations (&body, n_inputs);

  g_string_append (body.out, statements);
  write_ending (&body, owners);
  written->can_fail |= body.n_checks > 0;
}

/* Calls that are not counted nest only a little, so writing those at once cannot go deep. */
const ImmCFunction *
imm_writer_request (ImmWriter *self, const ImmFunction *function)
{
  ImmCFunction *written = g_hash_table_lookup (self->functions, function);

  if (written)
    return written;
  written = IMM_ARENA_NEW (self->arena, ImmCFunction, 1);
  written->function = function;
  written->name = imm_writer_make_name (self, function->name);
  written->can_fail = written->is_counted = imm_weigh_call (function) > 0;
  g_hash_table_insert (self->functions, (gpointer) function, written);
  if (written->is_counted)
    g_ptr_array_add (self->unwritten, written);
  else
    write_function (self, written);
  return written;
}

void
imm_writer_flush (ImmWriter *self)
{
  for (guint i = 0; i < self->unwritten->len; i++)
    write_function (self, self->unwritten->pdata[i]);
  g_ptr_array_set_size (self->unwritten, 0);
}

const char *
imm_writer_add_function (ImmWriter *self, const ImmFunction *function)
{
  const ImmCFunction *written = imm_writer_request (self, function);

  imm_writer_flush (self);
  return written->name;
}

gboolean
imm_writer_can_fail (ImmWriter *self, const ImmFunction *function)
{
  imm_writer_add_function (self, function);
  return imm_writer_request (self, function)->can_fail;
}

void
imm_writer_append (ImmWriter *self, const char *c_text)
{
  g_string_append (self->tail, c_text);
}

char *
imm_writer_format (const ImmWriter *self)
{
  static const char *const embedded[] = {
    IMM_RESOURCE_PREFIX "/src/base/random.embed.h",
    IMM_RESOURCE_PREFIX "/src/vm/arithmetic.embed.h",
    IMM_RESOURCE_PREFIX "/src/native/layout.embed.h",
    IMM_RESOURCE_PREFIX "/src/native/support.embed.h",
    IMM_RESOURCE_PREFIX "/src/native/prelude.embed.h",
  };
  GString *text = g_string_new ("/* Written by Imminent " IMM_VERSION ". The models’ own code "
                                "follows the line of stars. */\n#include <stddef.h>\n\n");

  for (gsize i = 0; i < G_N_ELEMENTS (embedded); i++) {
    g_autoptr (GBytes) bytes = g_resource_lookup_data (imm_core_get_resource (), embedded[i],
                                                       G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

    g_string_append (text, g_bytes_get_data (bytes, NULL));
    g_string_append_c (text, '\n');
  }
  g_string_append (text, "/* * * * * * * * * * * * * * * * * * * * * * * * * * * * * * * * */\n\n");
  g_string_append (text, self->prototypes->str);
  g_string_append (text, self->definitions->str);
  g_string_append (text, self->tail->str);
  return g_string_free (text, FALSE);
}
