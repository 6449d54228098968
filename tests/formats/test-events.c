#include <errno.h>

#include "base/csv.h"
#include "build/root.h"
#include "formats/events.h"
#include "support/programs.h"

static ImmProgram *program;
static ImmVm *vm;

static gboolean
read_value (const char *text, const ImmType *type, ImmValue *value, gpointer data,
            ImmDiagnostics *diagnostics)
{
  return imm_read_value (program, vm, "value", text, type, value, diagnostics);
}

/* The events as `run` would print them and then any warnings, or the first line of the first error.
 */
static char *
reprint (const char *text)
{
  const ImmModel *model = imm_program_find_model (program, NULL);
  g_autoptr (ImmSource) source = imm_source_new ("in.csv", text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (GArray) events = imm_events_read (
      source, &(ImmEventTarget){ model, program->resolution, read_value, NULL, NULL, { 0 } },
      diagnostics);
  g_autofree char *warnings = imm_diagnostics_format (diagnostics);
  GString *rows;

  if (!events) {
    char *message = imm_diagnostic_format (imm_diagnostics_first_error (diagnostics));

    *strchr (message, '\n') = '\0';
    return message;
  }
  rows = g_string_new (NULL);
  for (guint i = 0; i < events->len; i++) {
    const ImmEvent *event = &g_array_index (events, ImmEvent, i);

    imm_events_append (rows, event->time, program->resolution, &model->inputs[event->port],
                       event->value);
    imm_value_unref (model->inputs[event->port].type, event->value);
  }
  return g_string_free (g_string_append (rows, warnings), FALSE);
}

static void
assert_reads (const char *text, const char *expected)
{
  g_autofree char *rows = NULL;

  /* As any earlier call may have left it. */
  errno = ERANGE;
  rows = reprint (text);
  g_assert_cmpstr (rows, ==, expected);
}

static void
assert_says (const char *text, const char *pattern)
{
  g_autofree char *message = reprint (text);

  if (!g_pattern_match_simple (pattern, message))
    g_error ("“%s” does not match “%s”", message, pattern);
}

static void
test_layouts (void)
{
  static const char *const files[] = {
    "time,port,value\n1.5,r,2\n3,r,-0.25",
    "Value\tPORT\t Time\n-0,25\tr\t3\n\n2\tr\t1,5\n",
    ("A \"lab, 2;;\nvalue of the "
     "port;;\n;;\n\"Time\";\"Port\";\"Value\";Note\n1,5;r;2;\"two\nlines\"\n;;\n3;r;−0,25\n"),
    "sep=,\n,time,port,value,,\n, 1.50 ,\302\240r\302\240,\" 2 \",,\n,3E+00,r,-2.5E-01\n",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++)
    assert_reads (files[i], "1.5,r,2\n3,r,-0.25\n");
  assert_reads (IMM_EVENTS_HEADER "2,n,1\n1,n,2\n2,n,3\n1,n,4\n", "1,n,2\n1,n,4\n2,n,1\n2,n,3\n");
  assert_reads (IMM_EVENTS_HEADER, "");
}

static void
test_lenient_values (void)
{
  assert_reads (IMM_EVENTS_HEADER
                "0,b,TRUE\n0,light,Green\n0,n,3.00\n0,go\n0,go,x\n0,t,'tis\n0,t,-x\n",
                "0,b,true\n0,light,green\n0,n,3\n0,go,\n0,go,\n0,t,'tis\n0,t,'-x\n");
  assert_reads (IMM_EVENTS_HEADER "0,job,Job(3)\n0,job,\"Job(size: 2, id: 1 + 1)\"\n",
                "0,job,\"Job(id: 3, size: 1)\"\n0,job,\"Job(id: 2, size: 2)\"\n");
  assert_reads (IMM_EVENTS_HEADER "0,job,Job(3)\n0,job,Job(id: 4)\n",
                "0,job,\"Job(id: 3, size: 1)\"\n0,job,\"Job(id: 4, size: 1)\"\n");
}

static void
test_round_trip (void)
{
#define ROWS                                                                                       \
  "0,n,-9223372036854775808\n0,r,nan\n0,r,-inf\n0,r,5e-324\n0,r,1.7976931348623157e308\n"          \
  "0.000001,t,\n1,t,\" padded \"\n1,t,'=1+1\n1,t,''=1\n1,t,\"a,\"\"b\"\"\nc\"\n1,t,'@é\n"         \
  "3.333333333,job,\"Rush(id: 4, size: nan, due: -2.5)\"\n"                                        \
  "4,job,\"Rush(id: 5, size: 1, due: inf)\"\n"                                                     \
  "5,m,[:]\n5,m,\"[\"\"a\\\"\"\\n\"\": [red, green], \"\"\"\": []]\"\n"

  assert_reads (IMM_EVENTS_HEADER ROWS, ROWS);
}

static void
test_choices_are_named (void)
{
  assert_says ("time\tport\tvalue\n1\tr\t1,250\n", "1,r,1.25\nin.csv:2:5: warning: *thousands*");
  assert_says ("time;port;value\n1.500;r;2\n", "1.5,r,2\nin.csv:2:1: warning: *thousands*");
  assert_reads ("time;port;value\n0,5;r;1,250\n", "0.5,r,1.25\n");
  assert_reads (IMM_EVENTS_HEADER "1.500,r,2\n", "1.5,r,2\n");
  assert_says ("1,r,2\n" IMM_EVENTS_HEADER "3,r,4\n", "3,r,4\nin.csv:1:1: warning: *skipped*");
  assert_says (IMM_EVENTS_HEADER "1,t,#REF!\n", "1,t,#REF!\nin.csv:2:5: warning: *spreadsheet*");
}

static void
test_refusals (void)
{
  assert_says ("", "in.csv:1:1: *No row names the columns*");
  assert_says ("1,n,2\n", "in.csv:1:1: *No row names the columns*");
  assert_says ("time,port,value,time\n", "in.csv:1:17: *two columns*");
  assert_says (IMM_EVENTS_HEADER "1,r,2,5\n", "in.csv:2:7: *header does not name*");
  assert_says (IMM_EVENTS_HEADER "1,r,\"2,5\"\n", "in.csv:2:5: *decimal point*");
  assert_says (IMM_EVENTS_HEADER "1,t,\"open\n2,t,b\n", "in.csv:2:5: *closing quote*");
  assert_says (IMM_EVENTS_HEADER "-1,n,1\n", "in.csv:2:1: *not a time*");
  assert_says (IMM_EVENTS_HEADER "1:30,n,1\n", "in.csv:2:1: *not a time*");
  assert_says (IMM_EVENTS_HEADER "inf,n,1\n", "in.csv:2:1: *not a time*");
  assert_says (IMM_EVENTS_HEADER "1,lihgt,red\n", "in.csv:2:3: *Did you mean “light”?");
  assert_says (IMM_EVENTS_HEADER "1,light,blue\n", "in.csv:2:9: *red, green*");
  assert_says (IMM_EVENTS_HEADER "1,n,2.5\n", "in.csv:2:5: *not an int*");
  assert_says (IMM_EVENTS_HEADER "1,n,1.000\n", "in.csv:2:5: *not an int*");
  assert_says (IMM_EVENTS_HEADER "1,n,9223372036854775808\n", "in.csv:2:5: *not an int*");
  assert_says (IMM_EVENTS_HEADER "1,r,1/2\n", "in.csv:2:5: *not a number*");
  assert_says (IMM_EVENTS_HEADER "1,r,1e999\n", "in.csv:2:5: *not a number*");
  assert_says (IMM_EVENTS_HEADER "1,r\n", "in.csv:2:4: *value is missing*");
  assert_says (IMM_EVENTS_HEADER "1,t,kept\n1,job,Jbo(1)\n", "in.csv:3:7: *cannot be read*");
  assert_says ("time;port;value\n1;r;1.234,5\n", "in.csv:2:5: *thousands*");
  assert_says ("time;port;value\n1;r;1.250\n1,5;r;2\n", "in.csv:2:5: *thousands or decimals*");
}

static void
test_text_fields (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (4);

  for (guint round = 0; round < 2000; round++) {
    static const char alphabet[] = "a \t\n\"',;=-";
    char text[6] = { 0 };
    g_autoptr (GString) line = g_string_new ("first,");
    g_autoptr (ImmSource) source = NULL;
    g_autoptr (ImmCsvReader) reader = NULL;
    ImmCsvRow row;

    for (guint i = round % sizeof text; i-- > 0;)
      text[i] = alphabet[g_rand_int_range (rand, 0, sizeof alphabet - 1)];
    imm_csv_append_text (line, text);
    source = imm_source_new ("in.csv", line->str);
    reader = imm_csv_reader_new (source, 0, ',');
    g_assert_true (imm_csv_reader_next (reader, &row) && !row.malformed && row.n_fields == 2);
    g_assert_null (strpbrk ((char[]){ row.fields[1].text[0], '\0' }, "=-\t"));
    g_assert_cmpstr (imm_csv_unguard (row.fields[1].text), ==, text);
  }
}

int
main (int argc, char **argv)
{
  int status;

  g_test_init (&argc, &argv, NULL);
  program = test_program_new (
      "enum Light { red, green }\nrecord Job { id: int, size: real = 1 }\n"
      "record Rush extends Job { due: real }\n"
      "atomic A { inport n: int; inport r: real; inport b: bool; inport t: text; inport go\n"
      "  inport light: Light; inport job: Job; inport m: map<text, list<Light>> }");
  vm = imm_vm_new (program);
  g_test_add_func ("/events/choices-are-named", test_choices_are_named);
  g_test_add_func ("/events/layouts", test_layouts);
  g_test_add_func ("/events/lenient-values", test_lenient_values);
  g_test_add_func ("/events/round-trip", test_round_trip);
  g_test_add_func ("/events/refusals", test_refusals);
  g_test_add_func ("/events/text-fields", test_text_fields);
  status = g_test_run ();
  imm_vm_free (vm);
  imm_program_unref (program);
  return status;
}
