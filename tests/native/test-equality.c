/* Both engines run the same random programs, and must leave the same bits and the same errors.
 * `-m thorough` tries many more. */
#include <math.h>

#include "lang/ports.h"
#include "native/native.h"
#include "support/programs.h"
#include "support/random-program.h"
#include "vm/vm.h"

#define N_ATOMICS 5
#define N_SPACES 2
#define N_LIVES 40
#define N_STEPS 12
#define MOST_INPUTS 20 /* enough for a bag to be sorted */
#define N_DIRECTIONS 8
#define MOST_VARIABLES 16
#define N_SLOTS (MOST_VARIABLES * N_DIRECTIONS)

typedef struct {
  ImmState state;
  ImmValue variables[MOST_VARIABLES];
  ImmContext context;
  ImmCell cell;
  ImmValue outflows[N_SLOTS];
  bool republished[MOST_VARIABLES];
  gboolean succeeded;
} Subject;

typedef struct {
  GRand *random;
  ImmVm *vm;
  ImmNative *native;
  const ImmModel *model;
  ImmLimits limits;
  ImmValue parameters[4]; /* p and rate, then the sizes of two arrays of ports */
  Subject subjects[2];
  guint n_steps;
  guint n_errors;
} Trial;

static int
choose (Trial *self, int count)
{
  return g_rand_int_range (self->random, 0, count);
}

static void
append_value (GString *out, const ImmType *type, ImmValue value)
{
  imm_value_append_limited (out, type, value, IMM_SPELL_SOURCE, 2000);
  g_string_append (out, type->kind == IMM_TYPE_REAL && value.real == 0 && signbit (value.real)
                            ? " (negative)\n"
                            : "\n");
}

static char *
describe (const Subject *self, const ImmModel *model)
{
  const ImmContext *context = &self->context;
  GString *out = g_string_new (NULL);

  g_string_printf (out, "%s: phase %d, sigma %" G_GINT64_FORMAT ", %d draws\n", model->name,
                   (int) self->state.phase, self->state.sigma, (int) self->state.random.counter);
  if (!self->succeeded)
    g_string_append_printf (
        out, "line %u: %u..%u: %s\n",
        imm_source_locate (context->fault.span.source, context->fault.span.start).line,
        context->fault.span.start, context->fault.span.end, context->fault.message);
  for (guint i = 0; i < model->n_variables; i++)
    append_value (out, model->variables[i].type, self->variables[i]);
  for (guint32 i = 0; i < context->outbox.length; i++) {
    const ImmMessage *message = &context->outbox.messages[i];

    g_string_append_printf (out, "%u %u ", message->port, message->is_counted);
    append_value (
        out,
        imm_model_get_numbered_port (model, self->state.parameters, message->port, FALSE)->type,
        message->value);
  }
  if (context->cell) {
    g_string_append_printf (out, "%d %d\n", context->sigma_set, self->republished[0]);
    for (int i = 0; i < N_SLOTS; i++)
      append_value (out, &imm_type_real, self->outflows[i]);
  }
  return g_string_free (out, FALSE);
}

static void
compare (Trial *self)
{
  g_autofree char *first = describe (&self->subjects[0], self->model);
  g_autofree char *second = describe (&self->subjects[1], self->model);

  g_assert_cmpstr (first, ==, second);
  self->n_steps++;
  self->n_errors += !self->subjects[0].succeeded;
  for (int i = 0; i < 2; i++)
    imm_context_clear (&self->subjects[i].context);
}

static void
begin_life (Trial *self)
{
  guint64 key = g_rand_int (self->random);

  self->parameters[0].integer = choose (self, 5) - 1;
  self->parameters[1].real = choose (self, 9) / 4.0;
  for (guint i = 2; i < self->model->n_parameters; i++)
    g_assert_true (imm_vm_evaluate (self->vm, self->model->parameters[i].value, self->parameters,
                                    &self->parameters[i], NULL));
  for (int i = 0; i < 2; i++)
    self->subjects[i] = (Subject){
      .state = { .sigma = IMM_TIME_NEVER, .parameters = self->parameters, .random = { key, 0 } },
      .context = { .resolution = IMM_DEFAULT_RESOLUTION, .limits = &self->limits },
    };
}

static guint32
fill_bag (Trial *self, ImmMessage *bag)
{
  ImmPortRange last =
      imm_model_number_port (self->model, self->parameters, self->model->n_inputs - 1, TRUE);
  guint32 length = choose (self, 8) == 0 ? MOST_INPUTS : 1 + choose (self, 6);

  for (guint32 i = 0; i < length; i++) {
    const ImmValue fields[5] = { { choose (self, 5) }, { .real = choose (self, 3) } };

    bag[i] =
        (ImmMessage){ choose (self, (int) (last.first + last.count)), FALSE, { choose (self, 5) } };
    if ((bag[i].is_counted = bag[i].port == 1 || imm_port_range_holds (last, bag[i].port)))
      bag[i].value.record = imm_record_new (self->model->inputs[1].type, fields);
  }
  return length;
}

/* The states change engine at random, as a run may. */
static void
step_atomic (Trial *self, const ImmBehaviour *const *behaviours, gboolean is_first)
{
  int kind = is_first ? 0 : 1 + choose (self, 4);
  int swap = choose (self, 2);
  ImmTime step = choose (self, 8) * (IMM_DEFAULT_RESOLUTION / 3);
  ImmMessage bag[MOST_INPUTS];
  guint32 n_inputs = fill_bag (self, bag);

  for (int i = 0; i < 2; i++) {
    const ImmBehaviour *behaviour = behaviours[i ^ swap];
    const ImmBehaviourFunc functions[] = { behaviour->init, behaviour->output, behaviour->internal,
                                           behaviour->external, behaviour->confluent };
    Subject *subject = &self->subjects[i];

    subject->context.now += step;
    subject->context.elapsed = MIN (step, subject->state.sigma);
    subject->context.inputs = bag;
    subject->context.n_inputs = n_inputs;
    subject->succeeded = functions[kind](behaviour, &subject->state, &subject->context);
  }
  compare (self);
  for (guint32 i = 0; i < n_inputs; i++)
    if (bag[i].is_counted)
      imm_object_unref (bag[i].value.object);
}

static void
live_atomic (Trial *self)
{
  const ImmBehaviour *behaviours[] = { imm_vm_get_behaviour (self->vm, self->model),
                                       imm_native_get_behaviour (self->native, self->model) };

  g_assert_cmpuint (behaviours[0]->state_size, ==, behaviours[1]->state_size);
  g_assert_cmpuint (behaviours[0]->state_size, <=, offsetof (Subject, context));
  step_atomic (self, behaviours, TRUE);

  Subject snapshot = self->subjects[0];
  g_autofree char *before = NULL;

  snapshot.succeeded = TRUE;
  behaviours[1]->retain (behaviours[1], &snapshot.state);
  before = describe (&snapshot, self->model);
  for (int i = 0; i < N_STEPS; i++)
    step_atomic (self, behaviours, FALSE);

  g_autofree char *after = describe (&snapshot, self->model);

  g_assert_cmpstr (before, ==, after);
  behaviours[0]->release (behaviours[0], &snapshot.state);
  for (int i = 0; i < 2; i++)
    behaviours[i]->release (behaviours[i], &self->subjects[i].state);
}

static void
step_cell (Trial *self)
{
  ImmValue neighbours[N_SLOTS];
  bool inside[N_DIRECTIONS];
  ImmCell cell = { .coordinates = { choose (self, 4), choose (self, 4) },
                   .extents = { 4, 4, 1 },
                   .cell_size = 1,
                   .neighbours = neighbours,
                   .inside = inside };
  const ImmFunction *rule = self->model->space.rule;
  Subject *subjects = self->subjects;

  for (int i = 0; i < N_SLOTS; i++) {
    neighbours[i].integer = choose (self, 7) - 2;
    if (i >= N_DIRECTIONS)
      neighbours[i].real = (double) neighbours[i].integer / 3;
    inside[i % N_DIRECTIONS] = choose (self, 2);
  }
  for (int i = 0; i < 2; i++) {
    subjects[i].cell = cell;
    subjects[i].cell.outflows = subjects[i].outflows;
    subjects[i].cell.republished = subjects[i].republished;
    subjects[i].context.cell = &subjects[i].cell;
    subjects[i].context.elapsed += IMM_DEFAULT_RESOLUTION / 7;
    subjects[i].context.sigma_set = subjects[i].republished[0] = false;
  }
  subjects[0].succeeded =
      imm_vm_call (self->vm, rule, &subjects[0].state, &subjects[0].context, NULL, NULL);
  subjects[1].succeeded =
      imm_native_call (self->native, rule, &subjects[1].state, &subjects[1].context, NULL, NULL);
  compare (self);
}

static void
live_cell (Trial *self)
{
  const ImmVariable *variables = self->model->variables;

  for (int i = 0; i < 2; i++)
    for (guint v = 0; v < self->model->n_variables; v++)
      g_assert_true (imm_vm_evaluate (self->vm, variables[v].initial, self->parameters,
                                      &self->subjects[i].variables[v], NULL));
  for (int i = 0; i < N_STEPS; i++)
    step_cell (self);
  for (int i = 0; i < 2; i++)
    for (guint v = 0; v < self->model->n_variables; v++)
      imm_value_unref (variables[v].type, self->subjects[i].variables[v]);
}

static ImmNative *
compile (const ImmProgram *program)
{
  g_autoptr (ImmWriter) writer = imm_writer_new (program);
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < program->models->len; i++) {
    const ImmModel *model = program->models->pdata[i];

    if (model->kind == IMM_MODEL_ATOMIC)
      imm_writer_add_model (writer, model);
    else
      imm_writer_add_callable (writer, model->space.rule);
  }

  g_autoptr (ImmNativeCode) code = imm_native_code_new (writer, NULL, &error);

  g_assert_no_error (error);
  return imm_native_new (code);
}

static void
test_program (gconstpointer data)
{
  guint32 seed = GPOINTER_TO_UINT (data);
  g_autofree char *text = test_random_program (seed, N_ATOMICS, N_SPACES);
  g_autoptr (ImmProgram) program = test_program_new (text);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  g_autoptr (ImmNative) native = compile (program);
  Trial trial = { .random = random, .vm = vm, .native = native, .limits = imm_default_limits };

  trial.limits.iterations = 150;
  trial.limits.recursion = 40;
  trial.limits.memory = 1 << 24;
  for (guint i = 0; i < program->models->len * N_LIVES; i++) {
    trial.model = program->models->pdata[i / N_LIVES];
    begin_life (&trial);
    (trial.model->kind == IMM_MODEL_ATOMIC ? live_atomic : live_cell) (&trial);
  }
  g_test_message ("%u steps, of which %u failed alike", trial.n_steps, trial.n_errors);
  g_assert_cmpuint (trial.n_errors, >, 0);
  g_assert_cmpuint (trial.n_errors, <, trial.n_steps * 9 / 10);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint seed = 1; seed <= (g_test_thorough () ? 200 : 1); seed++) {
    g_autofree char *path = g_strdup_printf ("/native/equality/%u", seed);

    g_test_add_data_func (path, GUINT_TO_POINTER (seed), test_program);
  }
  return g_test_run ();
}
