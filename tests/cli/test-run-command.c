/* `check` and `run`, as a user starts them. */
#include <glib/gstdio.h>
#include <json-glib/json-glib.h>
#include <signal.h>

static const struct {
  const char *name;
  const char *text;
} files[] = {
  { "clock.devs", "atomic Clock(period: real = 0.1) { inport in: real; outport out: real\n"
                  "  state v: real = 1; init { sigma = period }\n"
                  "  external { on in(x) { v = x } }\n"
                  "  output { send out(v) }; internal { sigma = v < 0 ? v : period } }\n" },
  { "dice.devs", "atomic Dice { outport out: int; state v: int = randint(0, 1000000000)\n"
                 "  init { sigma = 1 }; output { send out(v) } }\n" },
  { "grid.devs", "space Grid { size 2, 2; step 1; var u: int; rule { u += 1 } }\n" },
  { "gap.devs", "atomic A { inport in; outport out }\ncoupled B { component a[i in 0..2] = A()\n"
                "  couple a[1].out -> a[2].in }\n" },
  { "typo.devs", "atomic A {\n  init { sigm = 1 }\n}\n" },
  { "in.csv", "\357\273\277Time;Port;Value\r\n0,15;in;2,5\r\n" },
  { "negative.csv", "time,port,value\n0.15,in,-1\n" },
  { "start.txt", "1 2\n3 4\n" },
};

static char *folder;

typedef struct {
  char *out;
  char *err;
  int status;
} Result;

static void
clear_result (Result *result)
{
  g_free (result->out);
  g_free (result->err);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Result, clear_result)

static GSubprocess *
spawn (const char *arguments, const char *out_path)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      (out_path ? 0 : G_SUBPROCESS_FLAGS_STDOUT_PIPE) | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_autofree char *line = g_strconcat ("cli ", arguments, NULL);
  g_auto (GStrv) argv = g_strsplit (g_strchomp (line), " ", -1);

  g_free (argv[0]);
  argv[0] = g_canonicalize_filename (g_getenv ("IMMINENT_CLI"), NULL);
  g_subprocess_launcher_set_cwd (launcher, folder);
  g_subprocess_launcher_setenv (launcher, "LC_ALL", "C", TRUE);
  if (out_path)
    g_subprocess_launcher_set_stdout_file_path (launcher, out_path);
  return g_subprocess_launcher_spawnv (launcher, (const char *const *) argv, NULL);
}

static Result
finish (GSubprocess *process)
{
  Result result = { 0 };

  g_assert_true (
      g_subprocess_communicate_utf8 (process, NULL, NULL, &result.out, &result.err, NULL));
  g_assert_true (g_subprocess_get_if_exited (process));
  result.status = g_subprocess_get_exit_status (process);
  g_object_unref (process);
  return result;
}

static void
assert_command (const char *arguments, int status, const char *out, const char *err)
{
  g_auto (Result) result = finish (spawn (arguments, NULL));

  if (result.status != status || !g_pattern_match_simple (out, result.out) ||
      !g_pattern_match_simple (err, result.err))
    g_error ("“%s” gave %d:\n%s%s", arguments, result.status, result.out, result.err);
}

static void
test_outputs (void)
{
  assert_command ("run clock.devs --until 0.3 --input in.csv", 0,
                  "time,port,value\n0.1,out,1\n0.2,out,2.5\n0.3,out,2.5\n", "");
  assert_command ("run --set period=1/3 --until=1 --formalism classic clock.devs", 0,
                  "time,port,value\n0.333333333,out,1\n0.666666667,out,1\n1,out,1\n", "");
  assert_command ("run grid.devs --until 2 --load u=start.txt --dump u --blocks 1x2", 0,
                  "x,y,z,value\n0,0,0,3\n1,0,0,4\n0,1,0,5\n1,1,0,6\n", "");
  assert_command ("run clock.devs --input negative.csv", 1,
                  "time,port,value\n0.1,out,1\n0.2,out,-1\n",
                  "clock.devs:4:*: error: In “Clock” at time 0.2: *negative*^*");
}

static void
test_seed (void)
{
  g_auto (Result) plain = finish (spawn ("run dice.devs", NULL));
  g_auto (Result) other = finish (spawn ("run dice.devs --seed 2", NULL));

  g_assert_cmpstr (plain.out, !=, other.out);
  assert_command ("run dice.devs --seed 1", 0, plain.out, "");
}

static void
test_statistics_and_trace (void)
{
  g_auto (Result) result =
      finish (spawn ("run clock.devs --until 1 --input in.csv --stats --trace trace.csv", NULL));
  g_autoptr (JsonNode) node = json_from_string (result.err, NULL);
  JsonObject *stats = json_node_get_object (node);
  g_autofree char *trace = g_build_filename (folder, "trace.csv", NULL);

  g_assert_cmpint (json_object_get_int_member (stats, "atomics"), ==, 1);
  g_assert_cmpint (json_object_get_int_member (stats, "internal"), ==, 10);
  g_assert_cmpint (json_object_get_int_member (stats, "external"), ==, 1);
  g_assert_cmpint (json_object_get_int_member (stats, "confluent"), ==, 0);
  g_assert_cmpfloat (json_object_get_double_member (stats, "setup_s"), >, 0);
  g_assert_true (json_object_has_member (stats, "run_s"));
  g_assert_cmpstr (json_object_get_string_member (stats, "engine"), ==, "interpret");
  g_assert_cmpint (g_remove (trace), ==, 0);
}

static void
test_check (void)
{
  assert_command ("check clock.devs grid.devs", 0, "", "");
  assert_command ("check typo.devs absent.devs gap.devs clock.devs", 1, "",
                  "typo.devs:2:10: error: *absent.devs*gap.devs:3:22: error: *a[2]*");
}

static void
test_usage (void)
{
  static const char *const wrong[][2] = {
    { "", "Usage: *" },
    { "rnu clock.devs", "*Did you mean “run”?*" },
    { "run", "*file is missing*" },
    { "run clock.devs dice.devs", "*one too many*" },
    { "run clock.devs --fast", "*--fast*--help*" },
    { "run clock.devs --until soon", "*--until*“soon”*" },
    { "run clock.devs --until 1e12", "*clock's range*" },
    { "run clock.devs --engine quick", "*auto|interpret|native*" },
    { "run clock.devs --set period=yes", "*yes*" },
    { "run clock.devs --model Clok", "*Did you mean “Clock”?*" },
    { "run clock.devs --limit steps=1", "*micro-steps*" },
    { "run clock.devs --dump v", "*no cell space*" },
    { "run grid.devs --load w=start.txt", "*no variable “w”*" },
    { "run grid.devs --blocks 4", "*32x32*" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (wrong); i++)
    assert_command (wrong[i][0], 2, "", wrong[i][1]);
  assert_command ("--help", 0, "Usage: *check*run*", "");
  assert_command ("run --help", 0, "*imminent-cli run [OPTION…] FILE*--until*", "");
  assert_command ("--version", 0, "imminent-cli *.*\n", "");
}

static void
test_interrupt (void)
{
  GSubprocess *process = spawn ("run clock.devs --engine interpret", NULL);
  g_auto (Result) result = { 0 };
  char first;

  g_assert_cmpint (
      g_input_stream_read (g_subprocess_get_stdout_pipe (process), &first, 1, NULL, NULL), ==, 1);
  g_subprocess_send_signal (process, SIGINT);
  result = finish (process);
  g_assert_cmpint (result.status, ==, 130);
  g_assert_true (g_str_has_suffix (result.out, ",out,1\n"));
  g_assert_nonnull (strstr (result.err, "interrupted at time"));
}

static void
test_full_disk (void)
{
  g_auto (Result) result = finish (spawn ("run clock.devs", "/dev/full"));

  g_assert_cmpint (result.status, ==, 1);
  g_assert_nonnull (strstr (result.err, "could not be written"));
}

int
main (int argc, char **argv)
{
  int status;

  g_test_init (&argc, &argv, NULL);
  folder = g_dir_make_tmp ("imminent-XXXXXX", NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (files); i++) {
    g_autofree char *path = g_build_filename (folder, files[i].name, NULL);

    g_assert_true (g_file_set_contents (path, files[i].text, -1, NULL));
  }
  g_test_add_func ("/run-command/outputs", test_outputs);
  g_test_add_func ("/run-command/seed", test_seed);
  g_test_add_func ("/run-command/statistics-and-trace", test_statistics_and_trace);
  g_test_add_func ("/run-command/check", test_check);
  g_test_add_func ("/run-command/usage", test_usage);
  g_test_add_func ("/run-command/interrupt", test_interrupt);
  g_test_add_func ("/run-command/full-disk", test_full_disk);
  status = g_test_run ();
  for (gsize i = 0; i < G_N_ELEMENTS (files); i++) {
    g_autofree char *path = g_build_filename (folder, files[i].name, NULL);

    g_remove (path);
  }
  g_rmdir (folder);
  g_free (folder);
  return status;
}
