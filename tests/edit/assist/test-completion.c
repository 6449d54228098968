#include "edit/assist/block-text.h"
#include "edit/assist/completion.h"
#include "support/programs.h"

#include <string.h>

#define HEAD                                                                                       \
  "record Part { weight: real }\n"                                                                 \
  "record Job { id: int, parts: list<Part> }\n"                                                    \
  "# Serves jobs.\n"                                                                               \
  "atomic Server(service: real = 5) {\n"                                                           \
  "  inport in: Job; inport stop; outport done: Job; phases idle, busy\n"                          \
  "  # Those that wait.\n"                                                                         \
  "  state queue: list<Job>\n"                                                                     \
  "  state seen: map<int, real>\n"

#define OTHERS                                                                                     \
  "}\nspace Heat { size 3; var u: real; state rate: real }\ncoupled Top { inport go: Job; "        \
  "component s = Server() }\ncoupled Mall { component shop[i in 0..2] = Top() }\n"

#define STUDY(heading) HEAD OTHERS heading " {\n "

#define TOP HEAD "}\ncoupled Top { inport go: Job; component s = Server()\n "

/* The text breaks off at the cursor, so only the last good program knows the model. */
static char *
complete (const char *text)
{
  g_autoptr (ImmProgram) good = test_program_new (HEAD OTHERS);
  g_autoptr (ImmSource) source = imm_source_new ("test.devs", text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmProgram) latest = imm_program_new (source, diagnostics);
  g_autoptr (GPtrArray) found = imm_complete (text, (guint32) strlen (text), latest, good);
  GString *words = g_string_new (" ");

  for (guint i = 0; i < found->len; i++)
    g_string_append_printf (words, "%s ", ((ImmSuggestion *) found->pdata[i])->word);
  return g_string_free (words, FALSE);
}

static void
test_exact (void)
{
  static const char *const cases[][2] = {
    { HEAD "output { send ", " done " },
    { HEAD "external { on s", " in stop " },
    { HEAD "internal { hold ", " idle busy " },
    { HEAD "internal { if phase == ", " idle busy " },
    { HEAD "internal { hold busy ", " for " },
    { HEAD "external { on in(j) { j.", " id parts " },
    { HEAD "external { on in[i](j) { j.", " id parts " },
    { HEAD "external { on in(j) { for p in j.parts { let w = 1 + p.", " weight " },
    { HEAD "external { let first = in[0]\n first.parts[len(queue) - 1].w", " weight " },
    { HEAD "internal { queue.pop_front().", " id parts " },
    { HEAD "fn f(a: int, job: Job) { job.", " id parts " },
    { HEAD "internal { # hold ", " " },
    { HEAD "internal { let t = \"send ", " " },
    { HEAD "internal { let ", " " },
    { HEAD
      "internal { {{ (\nspace Heat { size 3; var u: real; state rate: real\n rule { u = nb[E].",
      " u " },
    { HEAD "}\ncoupled Top { inport go: Job; component s = Server()\n couple s.", " done " },
    { HEAD "}\ncoupled Top { inport go: Job; component s = Server()\n couple go -> s.",
      " in stop " },
    { TOP "couple go -> s.in ", " when while " },
    { TOP "component t = Server() ", " while " },
    { TOP "couple go(j) -> s.in when j.", " id parts " },
    { TOP "couple s.done(j) -> t.in(j.", " id parts " },
    { TOP "couple go -> s.in while s.", " phase queue seen " },
    { TOP "component t = Server() while s.phase == ", " idle busy " },
    { STUDY ("experiment \"e\" for Top()") "measure n = len(s.",
      " phase queue seen done service " },
    { STUDY ("experiment \"e\" for Mall()") "vary shop[*].s.", " service " },
    { STUDY ("test \"t\" for Mall()") "expect shop[1].", " s " },
    { STUDY ("property \"p\" for Mall()") "always shop[0].s.phase == ", " idle busy " },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *words = complete (cases[i][0]);

    g_test_message ("%s", cases[i][0] + strlen (HEAD));
    g_assert_cmpstr (words, ==, cases[i][1]);
  }
}

static void
test_reach (void)
{
  /* The text, a word that is offered, and one that is not. */
  static const char *const cases[][3] = {
    { HEAD, " external ", " hold " },
    { HEAD "internal { ", " hold ", " send " },
    { HEAD "output { ", " send ", " hold " },
    { HEAD "internal { let a = 1; if true { let b = 2 }; sigma = ", " a ", " b " },
    { HEAD "internal { hold busy for ", " service ", " nb " },
    { HEAD "internal { sigma = exp", " exponential ", " while " },
    { HEAD "internal { queue.", " push ", " keys " },
    { HEAD "internal { seen.", " keys ", " push " },
    { HEAD "state x: ", " Job ", " Server " },
    { HEAD "}\ncoupled C { component c = ", " Server ", " Job " },
    { HEAD "}\n", " coupled ", " queue " },
    { STUDY ("test \"t\" for Top()") "at 3 expect ", " s ", " queue " },
    { STUDY ("test \"t\" for Top()") "}\nconst c = ", " Job ", " s " },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *words = complete (cases[i][0]);

    g_test_message ("%s: %s", cases[i][0] + strlen (HEAD), words);
    g_assert_nonnull (strstr (words, cases[i][1]));
    g_assert_null (strstr (words, cases[i][2]));
  }
}

static void
test_explain (void)
{
  static const char text[] = HEAD "internal { queue.clear(); hold busy for 1 }\n" OTHERS;
  static const char *const cases[][3] = {
    { "ueue.c", "state queue: list<Job>", "Those that wait." },
    { "Server()", "atomic Server(service: real = 5)", "Serves jobs." },
    { "old busy", "hold phase for time", NULL },
    { "done", "outport done: Job", NULL },
  };
  g_autoptr (ImmProgram) program = test_program_new (text);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (ImmSuggestion) meaning =
        imm_explain (text, (guint32) (strstr (text, cases[i][0]) - text), program, program);

    g_assert_cmpstr (meaning->signature, ==, cases[i][1]);
    if (cases[i][2] != NULL)
      g_assert_cmpstr (meaning->help, ==, cases[i][2]);
  }
  g_assert_null (
      imm_explain (text, (guint32) (strstr (text, "that wait") - text), program, program));
}

static void
test_damaged_text (void)
{
  static const char whole[] =
      HEAD "external { on in(j) { let p: list<Part> = j.parts; queue.push(j) } }\n" OTHERS;
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int round = 0; round < 300; round++) {
    g_autoptr (GString) text = g_string_new (whole);
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
    g_autoptr (ImmSource) source = NULL;
    g_autoptr (ImmProgram) latest = NULL;

    g_string_erase (text, g_rand_int_range (random, 0, (int) text->len - 9),
                    g_rand_int_range (random, 1, 9));
    source = imm_source_new ("test.devs", text->str);
    latest = imm_program_new (source, diagnostics);
    for (int i = 0; i < 8; i++) {
      guint32 offset = (guint32) g_rand_int_range (random, 0, (int) text->len + 1);
      g_autoptr (GPtrArray) found = imm_complete (text->str, offset, latest, NULL);
      g_autoptr (ImmSuggestion) meaning = imm_explain (text->str, offset, latest, NULL);

      for (guint k = 0; k < found->len; k++)
        g_assert_cmpstr (((ImmSuggestion *) found->pdata[k])->word, !=, "");
      g_assert_true (meaning == NULL || strstr (text->str, meaning->word) != NULL);
    }
  }
}

static void
test_block_text (void)
{
  static const char *const cases[][2] = {
    { " a; b ", "a; b" },
    { " ", "" },
    { "\n    if a {\n      b # c\n\n    }\n  ", "if a {\n  b # c\n\n}" },
    { "\n        deep\n  ", "deep" },
  };
  g_autofree char *commented = imm_block_text_embed ("a # b", "  ", " a ");

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *code = imm_block_text_extract (cases[i][0]);
    g_autofree char *inside = imm_block_text_embed (code, "  ", cases[i][0]);

    g_assert_cmpstr (code, ==, cases[i][1]);
    g_assert_cmpstr (inside, ==, cases[i][0]);
  }
  g_assert_cmpstr (commented, ==, "\n    a # b\n  ");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/completion/exact", test_exact);
  g_test_add_func ("/completion/reach", test_reach);
  g_test_add_func ("/completion/explain", test_explain);
  g_test_add_func ("/completion/damaged-text", test_damaged_text);
  g_test_add_func ("/completion/block-text", test_block_text);
  return g_test_run ();
}
