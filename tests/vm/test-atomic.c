/* The rules for sigma, e and missing blocks, in both engines. */
#include "native/native.h"
#include "support/programs.h"
#include "vm/vm.h"

#define UNIT IMM_DEFAULT_RESOLUTION
#define NEVER IMM_TIME_NEVER

typedef enum {
  INTERNAL,
  EXTERNAL,
  CONFLUENT
} Transition;

/* The model starts busy for 10. An input comes after 4, or at 10 if it is confluent. */
typedef struct {
  const char *blocks;
  Transition transition;
  ImmTime sigma;
  const char *expected; /* the phase and `seen`, or a part of the message */
} Case;

static const Case cases[] = {
  { "", INTERNAL, NEVER, "idle []" },
  { "", EXTERNAL, 6 * UNIT, "busy []" },
  { "", CONFLUENT, NEVER, "idle []" },
  { "external { seen = [sigma, e, now] }", EXTERNAL, 6 * UNIT, "busy [10, 4, 4]" },
  { "external { sigma = sigma - e }", EXTERNAL, 6 * UNIT, "busy []" },
  { "external { sigma = sigma }", EXTERNAL, 10 * UNIT, "busy []" },
  { "external { phase = idle }", EXTERNAL, 6 * UNIT, "idle []" },
  { "external { on in(v) { seen.push(v) }; seen.push(in[1] * len(in)); on stop { passivate } }",
    EXTERNAL, NEVER, "idle [7, 8, 16]" },
  { "internal { hold idle for 10 / 3; seen = [3 * sigma] }", INTERNAL, 10 * UNIT / 3, "idle [10]" },
  { "internal { sigma = 2 }; external { seen = [e, sigma] }", CONFLUENT, 2 * UNIT, "busy [0, 2]" },
  { "internal { sigma = 2 }; confluent { seen = [e]; internal(); seen.push(e) }", CONFLUENT,
    2 * UNIT, "busy [10, 0]" },
  { "external { seen = [e] }; confluent { external() }", CONFLUENT, 0, "busy [10]" },
  { "internal { sigma = 1 }; external { sigma = 5 }; confluent { external(); internal() }",
    CONFLUENT, UNIT, "busy []" },
  { "internal { phase = idle }", INTERNAL, -1, "“internal” finished without setting “sigma”" },
  { "confluent { phase = idle }", CONFLUENT, -1, "“confluent” finished without setting “sigma”" },
  { "internal { phase = idle }; confluent { sigma = 1; internal() }", CONFLUENT, -1, "“internal”" },
  { "internal { sigma = 1 - now }", INTERNAL, -1, "negative (-9)" },
  { "internal { sigma = inf - inf }", INTERNAL, -1, "not a number" },
  { "internal { sigma = 1e12 }", INTERNAL, -1, "past the clock’s range" },
  { "external { sigma = 3; sigma = sigma - e }", EXTERNAL, -1, "negative (-1)" },
  { "internal { sigma = exponential(-2) }", INTERNAL, -1, "mean of 0 or more. It was given (-2)" },
};

static ImmProgram *
make_program (void)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_string_append_printf (text,
                            "atomic M%zu { inport in: real; inport stop; phases idle, busy; "
                            "state seen: list<real>; init { hold busy for 10 }; %s }\n",
                            i, cases[i].blocks);
  return test_program_new (text->str);
}

static void
check_case (const Case *test, const ImmModel *model, const ImmBehaviour *behaviour)
{
  const ImmMessage bag[] = { { 0, FALSE, { .real = 7 } },
                             { .port = 1 },
                             { 0, FALSE, { .real = 8 } } };
  const ImmBehaviourFunc transitions[] = { behaviour->internal, behaviour->external,
                                           behaviour->confluent };
  g_autofree ImmState *state = g_malloc0 (behaviour->state_size);
  ImmContext context = { .resolution = UNIT, .limits = &imm_default_limits };

  g_test_message ("%s", test->blocks);
  state->sigma = NEVER;
  g_assert_true (behaviour->init (behaviour, state, &context));
  context.now = context.elapsed = (test->transition == EXTERNAL ? 4 : 10) * UNIT;
  context.inputs = bag;
  context.n_inputs = G_N_ELEMENTS (bag);
  g_assert_cmpint (transitions[test->transition](behaviour, state, &context), ==, test->sigma >= 0);
  if (test->sigma >= 0) {
    g_autoptr (GString) outcome = g_string_new (model->atomic.phases->members[state->phase]);

    g_string_append_c (outcome, ' ');
    imm_value_append (outcome, model->variables[0].type, imm_state_variables (state)[0],
                      IMM_SPELL_BARE);
    g_assert_cmpstr (outcome->str, ==, test->expected);
    g_assert_cmpint (state->sigma, ==, test->sigma);
  } else {
    g_assert_nonnull (strstr (context.fault.message, test->expected));
    g_assert_cmpuint (imm_source_locate (context.fault.span.source, context.fault.span.start).line,
                      ==, test - cases + 1);
  }
  behaviour->release (behaviour, state);
  imm_context_clear (&context);
}

static void
test_transitions (void)
{
  g_autoptr (ImmProgram) program = make_program ();
  const ImmModel *const *models = (const ImmModel *const *) program->models->pdata;
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  g_autoptr (ImmNative) native =
      imm_native_compile (program, models, program->models->len, NULL, &error);

  g_assert_no_error (error);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    check_case (&cases[i], models[i], imm_vm_get_behaviour (vm, models[i]));
    check_case (&cases[i], models[i], imm_native_get_behaviour (native, models[i]));
  }
}

static void
note_line (ImmContext *context, const ImmState *state, ImmSpan statement)
{
  g_string_append_printf (context->hook_data, "%u ",
                          imm_source_locate (statement.source, statement.start).line);
}

static void
test_statement_hook (void)
{
  g_autoptr (ImmProgram) program = test_program_new ("fn one() -> int { return 1 }\n"
                                                     "atomic M { internal {\n"
                                                     "  for i in 0..2 {\n"
                                                     "    if i == 1 {\n"
                                                     "      sigma = one()\n"
                                                     "} } } }\n");
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  g_autoptr (GString) lines = g_string_new (NULL);
  const ImmBehaviour *behaviour = imm_vm_get_behaviour (vm, program->models->pdata[0]);
  ImmContext context = { .resolution = UNIT, .limits = &imm_default_limits, .hook_data = lines };
  ImmState state = { 0 };

  for (int round = 0; round < 3; round++) {
    context.on_statement = round == 1 ? note_line : NULL;
    g_assert_true (behaviour->internal (behaviour, &state, &context));
  }
  g_assert_cmpstr (lines->str, ==, "3 4 4 5 1 ");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/atomic/transitions", test_transitions);
  g_test_add_func ("/atomic/statement-hook", test_statement_hook);
  return g_test_run ();
}
