/* Ten times the input may cost at most twelve times as much. A workload is a row of the table. */
#include "bench/harness.h"
#include "draw/phase-graph/figure.h"
#include "edit/coupled/diagram-edits.h"

#include <string.h>

void bench_growth (void);

typedef struct Workload Workload;

struct Workload {
  const char *name;
  int size; /* the larger of the two */
  /* Does the work at a size, checks the result, and gives the processor time. */
  double (*measure) (const Workload *self, int size);
  /* A model. $ is the size. What stands between two ` is repeated that often, with # counting from
   * 0 and @ from 1. */
  const char *text;
};

static ImmSource *
write_source (const Workload *self, int size)
{
  g_auto (GStrv) parts = g_strsplit (self->text, "`", -1);
  g_autoptr (GString) text = g_string_new (NULL);

  for (int part = 0; parts[part]; part++)
    for (int i = 0; i < (part % 2 ? size : 1); i++)
      for (const char *at = parts[part]; *at; at++)
        if (*at == '$' || *at == '#' || *at == '@')
          g_string_append_printf (text, "%d", *at == '$' ? size : i + (*at == '@'));
        else
          g_string_append_c (text, *at);
  return imm_source_new ("growth.devs", text->str);
}

static double
refuse (const Workload *self, int size)
{
  g_autoptr (ImmSource) source = write_source (self, size);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  double start = bench_cpu_time ();
  g_autoptr (ImmProgram) program = imm_program_new (source, diagnostics);

  bench_check (diagnostics->n_errors > 0, "%s gave no error", self->name);
  return bench_cpu_time () - start;
}

/* Each model calls fail() if its result is wrong. The C compiler's time is left out. */
static double
run_with (const Workload *self, int size, ImmEngine engine)
{
  g_autoptr (ImmSource) source = write_source (self, size);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  double start = bench_cpu_time ();
  g_autoptr (ImmProgram) program = imm_program_new (source, diagnostics);
  g_autoptr (ImmRun) run = NULL;

  bench_check (diagnostics->n_errors == 0, "%s has an error", self->name);
  options.engine = engine;
  options.threads = 1;
  run = bench_start (program, &options);
  bench_advance (run, program->resolution * (size + 1));
  return bench_cpu_time () - start;
}

static double
interpret (const Workload *self, int size)
{
  return run_with (self, size, IMM_ENGINE_INTERPRET);
}

static double
run_natively (const Workload *self, int size)
{
  return run_with (self, size, IMM_ENGINE_NATIVE);
}

static double
draw_phases (const Workload *self, int size)
{
  g_autoptr (ImmSource) source = write_source (self, size);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmProgram) program = imm_program_new (source, diagnostics);
  ImmTheme theme = imm_theme_make (IMM_THEME_PRINT, 1);

  bench_check (diagnostics->n_errors == 0, "%s has an error", self->name);

  double start = bench_cpu_time ();
  g_autoptr (ImmPhaseFigure) figure =
      imm_phase_figure_new (imm_program_find_model (program, NULL), &theme, NULL);
  bench_check (figure->graph->phases->len == (guint) size + 1, "%s lacks phases", self->name);
  return bench_cpu_time () - start;
}

/* What a parameter's field does with its text, which is the workload's. */
static double
set_argument (const Workload *self, int size)
{
  g_autoptr (ImmSource) value = write_source (self, size);
  g_autoptr (ImmSource) source = imm_source_new (
      "growth.devs", "atomic A(l: list<int> = []) {}\ncoupled Top { component a = A() }");
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmProgram) program = imm_program_new (source, diagnostics);
  g_autofree char *last = g_strdup_printf (" %d])", size);
  g_auto (ImmEdit) edit = { 0 };

  imm_edit_init (&edit, program, imm_program_find_model (program, NULL));

  double start = bench_cpu_time ();
  g_autoptr (ImmPatch) patch =
      imm_edit_set_argument (&edit, edit.model->coupled.plan.steps[0]->calls, 0, value->text, NULL);
  g_autofree char *text = patch ? imm_patch_apply (patch) : NULL;
  bench_check (text && strstr (text, last), "%s lost its end", self->name);
  return bench_cpu_time () - start;
}

/* clang-format off */
#define REPEATING(states, step, result) \
  "atomic A { state k: int; " states "\n init { sigma = 1 }\n internal { k += 1; " step "\n" \
  "if k == $ and not (" result ") { fail(\"wrong\") }; sigma = k < $ ? 1 : inf } }"
#define APPENDING REPEATING ("state t: text", "t += \"event; \"", "len(t) == 7 * $")
#define QUEUEING(priority, service) \
  "use std\natomic G { outport out: Job; state k: int; state p: int; init { sigma = 1 }\n" \
  "output { send out(Job(k, priority: p)) }; internal { k += 1; p = " priority "; sigma = 1 } }\n" \
  "coupled Top { component g = G(); component p = PriorityProcessor(" service ")\n" \
  "couple g.out -> p.in }"
#define FEEDING(external) \
  "atomic A { state s: int\n`inport in#: int\n`" \
  "external { s = 0\n`" external "\n`if s != $ { fail(\"wrong\") } } }\n" \
  "atomic G { outport out: int; init { sigma = 1 }; output { send out(1) }\n" \
  "internal { sigma = now < 20 ? 1 : inf } }\n" \
  "coupled Top { component a = A(); component g = G()\n`couple g.out -> a.in#\n`}"
#define DEALING \
  "atomic D { inport back[$]: int; outport out[$]: int; state k: int; init { sigma = 1 }\n" \
  "output { send out[k](k) }; internal { k += 1; sigma = k < $ ? 1 : inf }\n" \
  "external { on back[i](v) { if i != v { fail(\"wrong\") } } } }\n" \
  "atomic E { inport in: int; outport out: int; state v: int\n" \
  "external { v = in[0]; sigma = 0 }; output { send out(v) } }\n" \
  "coupled Top { component d = D(); component e[i in 0..$] = E()\n" \
  "for i in 0..$ { couple d.out[i] -> e[i].in; couple e[i].out -> d.back[i] } }"

static const Workload workloads[] = {
  { "Appending to a text", 1000000, interpret, APPENDING },
  { "Appending to a text, native", 1000000, run_natively, APPENDING },
  { "Prepending to a text", 1000000, interpret,
    REPEATING ("state t: text", "t = \"event; \" + t", "len(t) == 7 * $") },
  { "Prepending to a list", 1000000, interpret,
    REPEATING ("state l: list<int>", "l.insert(0, k)", "l[0] == $") },
  { "Filling a map", 100000, interpret,
    REPEATING ("state m: map<int, int>", "m[k] = k", "len(m) == $") },
  { "A PriorityProcessor's queue", 400000, interpret, QUEUEING ("0", "1e7") },
  { "A PriorityProcessor's queue, native", 400000, run_natively, QUEUEING ("0", "1e7") },
  { "The same, three priorities", 400000, interpret, QUEUEING ("k % 3", "2") },
  { "The same, three priorities, native", 400000, run_natively, QUEUEING ("k % 3", "2") },
  { "The same, all priorities distinct", 400000, interpret, QUEUEING ("randint(0, 1000000000)", "2") },
  { "Input ports, with on", 5000, interpret, FEEDING ("on in#(v) { s += v }") },
  { "Input ports, as lists", 5000, interpret, FEEDING ("if len(in#) > 0 { s += in#[0] }") },
  { "An array of ports, one send to each", 100000, interpret, DEALING },
  { "An array of ports, native", 100000, run_natively, DEALING },
  { "Undeclared names", 20000, refuse, "atomic A { state s: int; init {\n`s = name#\n`} }" },
  { "Misspelt states", 5000, refuse,
    "atomic A {\n`state name#: int\n` init {\n`name# = nome#\n`} }" },
  { "Misspelt ports", 5000, refuse,
    "atomic A {\n`inport in#\n` external {\n`on im# { }\n`} }" },
  { "States", 5000, interpret, "atomic A {\n`state s#: int\n` init {\n`s# = 1\n`} }" },
  { "Phases", 5000, interpret,
    "atomic A { phases `p#, `p$\n init {\n`if phase == p# { hold p@ for inf }\n`"
    "if phase != p$ { fail(\"wrong\") } } }" },
  { "A phase graph", 5000, draw_phases,
    "atomic A { phases `p#, `p$\n init { hold p0 for 1 }\n"
    "internal {\n`if phase == p# { hold p@ for 1; return }\n`passivate } }" },
  { "A phase graph, with the next phase computed", 5000, draw_phases,
    "atomic A { phases `p#, `p$\n state next: Phase\n init { hold p0 for 1 }\n"
    "internal { hold next for 1 } }" },
  { "A list in a parameter's field", 20000, set_argument, "[`#, `$]" },
  { "Components", 5000, interpret,
    "atomic A { inport in; outport out }\ncoupled Top { component c$ = A()\n"
    "`component c# = A(); couple c#.out -> c@.in\n`}" },
  { "Constants", 5000, interpret,
    "const c0 = sqrt(0)\n`const c@ = c# + 1\n`"
    "atomic A { init { if c$ != $ { fail(\"wrong\") } } }" },
};
/* clang-format on */

void
bench_growth (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (workloads); i++) {
    const Workload *workload = &workloads[i];
    int size = workload->size / (bench_is_quick () ? 10 : 1);
    g_autofree char *name = g_strdup_printf ("%s: %d", workload->name, size);
    double small = G_MAXDOUBLE, large = G_MAXDOUBLE;

    for (guint repeat = 0; repeat < bench_count_brief_repeats (); repeat++) {
      double seconds = workload->measure (workload, size / 10);

      small = MIN (small, seconds);
      seconds = workload->measure (workload, size);
      large = MIN (large, seconds);
    }
    bench_report ((BenchRow){ .workload = name,
                              .unit = "ms",
                              .value = 1e3 * large,
                              .beside = "a tenth as many",
                              .reference = 1e3 * small,
                              .at_most = 12 });
  }
}
