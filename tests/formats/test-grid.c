#include <glib/gstdio.h>
#include <png.h>
#include <unistd.h>

#include "formats/grid.h"
#include "support/folders.h"

static const char *const covers[] = { "sand", "tree", "fire" };
static const ImmType cover = { IMM_TYPE_ENUM, "Cover", .members = covers, .n_members = 3 };
static const gint64 three_by_two[3] = { 3, 2, 1 };

static char *scratch;

static char *
path_of (const char *name)
{
  return g_build_filename (scratch, name, NULL);
}

static void
write_file (const char *name, const char *text)
{
  g_autofree char *path = path_of (name);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
}

/* The values, with _ for one that is not given, or else the messages. */
static char *
describe (ImmGrid *grid, const ImmDiagnostics *diagnostics)
{
  GString *out;

  g_assert_cmpint (grid == NULL, ==, diagnostics->n_errors);
  if (!grid)
    return imm_diagnostics_format (diagnostics);
  out = g_string_new ("=");
  for (gint64 i = 0; i < grid->size[0] * grid->size[1] * grid->size[2]; i++) {
    if (!grid->given[i])
      g_string_append (out, " _");
    else if (grid->type == &imm_type_real)
      g_string_append_printf (out, " %g", grid->values[i].real);
    else
      g_string_append_printf (out, " %" G_GINT64_FORMAT, grid->values[i].integer);
  }
  imm_grid_free (grid);
  return g_string_free (g_string_append_c (out, '.'), FALSE);
}

static void
assert_reads (const char *name, const ImmType *type, const gint64 size[3], const char *expected)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autofree char *path = path_of (name);
  g_autofree char *result =
      describe (imm_grid_read (path, type, size, (ImmSpan){ 0 }, diagnostics), diagnostics);

  if (!strstr (result, expected))
    g_assert_cmpstr (result, ==, expected);
}

static void
check (const char *text, const ImmType *type, const char *expected)
{
  write_file ("g.txt", text);
  assert_reads ("g.txt", type, three_by_two, expected);
}

static void
test_tables (void)
{
  static const char *const spellings[] = {
    "7,2.5,3\n4,-5,6\n",
    "\xef\xbb\xbf"
    "7, 2.5, 3\r\n\r\n4, -5, 6\r\n,,\r\n",
    "7;2,5;3;\n4;−5;6;\n",
    "sep=;\n7;2,5;3\n4;-5;6",
    "7\t2,5\t3\n4\t-5\t6\n",
    "# numpy\n  7.0e0   2.5  3\n  4      -5  6  # last\n",
    "7 2,5 3\n4 -5 6\n",
    "Survey of 2024, north\nA,B,C\n\"7\",\"2.5\",\"3\"\n4,-5,6\n",
    ",0,1,2\n0,7,2.5,3\n1,4,-5,6\n",
    "\"\",\"V1\",\"V2\",\"V3\"\n\"a\",7,2.5,3\n\"b\",4,-5,6\n",
    "0,1,2\n7,2.5,3\n4,-5,6\n",
    "x,y,z,value\n0,0,0,7\n1,0,0,2.5\n2,0,0,3\n0,1,0,4\n1,1,0,-5\n2,1,0,6\n",
  };

  for (guint i = 0; i < G_N_ELEMENTS (spellings); i++)
    check (spellings[i], &imm_type_real, "= 7 2.5 3 4 -5 6.");
  check ("0,1,2\n3,4,5\n", &imm_type_int, "= 0 1 2 3 4 5.");
  check ("Value;Y;X\n9007199254740993;1;2\n", &imm_type_int, "= _ _ _ _ _ 9007199254740993.");
  check ("TRUE,false,1\n0,1.0,True\n", &imm_type_bool, "= 1 0 1 0 1 1.");
  check ("sand tree Fire\n2 1 0\n", &cover, "= 0 1 2 2 1 0.");
}

static void
test_other_dimensions (void)
{
  write_file ("g.csv", "height\n4\n5\n6\n");
  assert_reads ("g.csv", &imm_type_int, (gint64[]){ 3, 1, 1 }, "= 4 5 6.");
  write_file ("g.csv", "5 2\n3 4\n\n5 6\n7 8\n");
  assert_reads ("g.csv", &imm_type_int, (gint64[]){ 2, 2, 2 }, "= 5 2 3 4 5 6 7 8.");
}

static void
test_table_errors (void)
{
  check ("1,2,3\n4,five,6\n", &imm_type_real, "g.txt:2:3: error: Expected a number");
  check ("one,2,3\n4,5,6\n", &imm_type_real, "g.txt:1:1: error: Expected a number");
  check ("1,2,3\n4,,6\n", &imm_type_real, "g.txt:2:3: error: A value is missing");
  check ("1,2,3\n4,5.5,6\n", &imm_type_int, "g.txt:2:3: error: Expected a whole number");
  check ("1;2;3\n4;1,000;6\n", &imm_type_int, "g.txt:2:3: error: Expected a whole number");
  check ("1,0,1\n0,1,2\n", &imm_type_bool, "g.txt:2:5: error: Expected 0, 1");
  check ("0,0,0\n0,3,0\n", &cover, "g.txt:2:3: error: Expected a member of “Cover”");
  check ("1,2,3\n4,5\n", &imm_type_int, "g.txt:2:1: error: This row has 2 values instead of 3");
  check ("5,2\n3,4\n5,6\n", &imm_type_int, "The grid is 2 × 3, but the space needs 3 × 2");
  check ("x,y,value\n0,2,1\n", &imm_type_int, "g.txt:2:3: error: In this space, y is");
  check ("x,y,value\n0,1\n", &imm_type_int, "g.txt:2:1: error: This row has fewer");
  check ("1,2,3\n4,\"1,250\",6\n", &imm_type_real, "g.txt:2:3: error: This comma could");
  check ("1;2;3\n4;12.000;6\n", &imm_type_int, "g.txt:2:3: error: This could mean thousands");
  check ("1;2.000;3\n4;0,5;6\n", &imm_type_real, "g.txt:1:3: error: This could mean thousands");
  check ("1\t2.5\t3\n4\t1,250\t6\n", &imm_type_real, "g.txt:2:3: error: This could mean");
  check ("x,y,z\n0,0,5\n1,0,6\n", &imm_type_int, "g.txt:1:1: error: A list of cells needs");
  check ("x,y,value\n", &imm_type_int, "holds no values");
  check ("\n# nothing\n", &imm_type_int, "holds no values");
  check ("1,2,3\n4,5,6\n", &imm_type_text, "not a “text”");
}

static void
test_esri (void)
{
  check ("NCOLS 3\nnrows  2\nxllcorner 4,5\nyllcorner 0\ncellsize 30\nNODATA_value -9999\n"
         " 1 2.5\n-9999.0 4 5 6\n",
         &imm_type_real, "= 1 2.5 _ 4 5 6.");
  check ("ncols 4\nnrows 2\n1 2", &imm_type_real, "g.txt:1:1: error: The grid is 4 × 2");
  check ("ncols 3\nnrows 2\n1 2 3 4", &imm_type_real, "ends after 4 of its 6");
  check ("ncols 3\nnrows 2\n1 2 3\n4 5 6 7", &imm_type_real, "g.txt:4:7: error: There are more");
  check ("ncols 3\n1 2 3\n", &imm_type_real, "must give “ncols” and “nrows”");
}

static void
test_rle (void)
{
  write_file ("g.rle", "#N Glider\r\nx = 3, y = 3, rule = B3/S23\r\nbo$2b\r\no$3o!\r\nnotes");
  assert_reads ("g.rle", &imm_type_bool, (gint64[]){ 5, 3, 1 }, "= 0 0 1 0 0 0 0 0 1 0 0 1 1 1 0.");
  assert_reads ("g.rle", &imm_type_bool, three_by_two, "The pattern is 3 × 3");
  check ("x=3,y=2\n.AB$pA!", &imm_type_int, "= 0 1 2 25 0 0.");
  check ("x=3,y=2\n.AB!", &imm_type_bool, "g.txt:2:3: error: The type “bool” has no value");
  check ("x=3,y=2\no?!", &imm_type_bool, "g.txt:2:2: error: Expected b, o");
  check ("x=3,y=2\n99999999999999999999999o!", &imm_type_bool, "does not fit");
  check ("x=3,y=2\n3", &imm_type_bool, "Expected b, o");
}

static void
write_png (png_uint_32 format, gconstpointer pixels)
{
  png_image image = { .version = PNG_IMAGE_VERSION, .width = 3, .height = 2, .format = format };
  g_autofree char *path = path_of ("g.png");

  g_assert_true (png_image_write_to_file (&image, path, 0, pixels, 0, NULL));
}

static void
test_png (void)
{
  g_autofree char *path = path_of ("g.png");

  write_png (PNG_FORMAT_GRAY, (guint8[]){ 0, 1, 127, 128, 200, 255 });
  assert_reads ("g.png", &imm_type_int, three_by_two, "= 0 1 127 128 200 255.");
  assert_reads ("g.png", &imm_type_bool, three_by_two, "= 1 1 1 0 0 0.");
  assert_reads ("g.png", &cover, three_by_two, "= 0 0 1 1 2 2.");
  assert_reads ("g.png", &cover, (gint64[]){ 2, 2, 1 }, "The grid is 3 × 2");
  write_png (PNG_FORMAT_LINEAR_Y, (guint16[]){ 0, 1, 300, 4000, 50000, 65535 });
  assert_reads ("g.png", &imm_type_real, three_by_two, "= 0 1 300 4000 50000 65535.");
  write_png (PNG_FORMAT_GA, (guint8[]){ 0, 255, 0, 0, 255, 255, 0, 0, 0, 0, 0, 255 });
  assert_reads ("g.png", &imm_type_bool, three_by_two, "= 1 0 0 0 0 1.");
  g_assert_cmpint (truncate (path, 40), ==, 0);
  assert_reads ("g.png", &imm_type_bool, three_by_two, "The picture is damaged");
}

static void
check_for_model (const char *name, const char *expected)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autofree char *path = path_of ("work/model.devs");
  g_autoptr (ImmSource) model = imm_source_new (path, "load");
  g_autofree char *result =
      describe (imm_grid_read_for_model (name, &imm_type_int, three_by_two,
                                         (ImmSpan){ model, 0, 4 }, diagnostics),
                diagnostics);

  g_assert_null (strstr (result, "secret"));
  if (!strstr (result, expected))
    g_assert_cmpstr (result, ==, expected);
}

static void
test_named_in_model (void)
{
  g_autofree char *folder = path_of ("work"), *link = path_of ("work/link.csv");
  g_autofree char *outside = path_of ("outside.csv");

  g_mkdir (folder, 0700);
  write_file ("outside.csv", "1,2,3\n4,5,6\n");
  write_file ("work/good.CSV", "1,2,3\n4,5,6\n");
  write_file ("work/typo.csv", "1,2,3\n4,S,6\n");
  write_file ("work/marks.csv", "1,secret,3\n2,secret,6\n");
  write_file ("work/key.pem", "secret");
  g_assert_cmpint (symlink (outside, link), ==, 0);

  check_for_model ("good.CSV", "= 1 2 3 4 5 6.");
  check_for_model ("typo.csv", "4,S,6");
  check_for_model ("marks.csv", "marks.csv:1:3: Expected a whole number");
  check_for_model ("missing.csv", "model.devs:1:1: error: Cannot read");
  check_for_model ("key.pem", "must end in");
  check_for_model ("../outside.csv", "its own folder");
  check_for_model (outside, "its own folder");
  check_for_model ("link.csv", "its own folder");
}

int
main (int argc, char **argv)
{
  int status;

  g_test_init (&argc, &argv, NULL);
  scratch = g_dir_make_tmp ("imminent-grid-XXXXXX", NULL);
  g_test_add_func ("/grid/tables", test_tables);
  g_test_add_func ("/grid/other-dimensions", test_other_dimensions);
  g_test_add_func ("/grid/table-errors", test_table_errors);
  g_test_add_func ("/grid/esri", test_esri);
  g_test_add_func ("/grid/rle", test_rle);
  g_test_add_func ("/grid/png", test_png);
  g_test_add_func ("/grid/named-in-model", test_named_in_model);
  status = g_test_run ();
  test_remove_tree (scratch);
  return status;
}
