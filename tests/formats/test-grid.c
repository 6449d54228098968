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

/* The values, with _ for one that is not given, and any warnings; or else the errors. */
static char *
describe (ImmGrid *grid, const ImmDiagnostics *diagnostics)
{
  g_autofree char *messages = imm_diagnostics_format (diagnostics);
  GString *out;

  g_assert_cmpint (grid == NULL, ==, diagnostics->n_errors);
  if (!grid)
    return g_steal_pointer (&messages);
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
  g_string_append_printf (out, ".%s", messages);
  return g_string_free (out, FALSE);
}

/* Values that end in a point must come with no warning. A * stands for any text. */
static void
assert_matches (const char *result, const char *expected)
{
  g_autofree char *pattern =
      *expected == '=' ? g_strdup (expected) : g_strdup_printf ("*%s*", expected);

  if (!g_pattern_match_simple (pattern, result))
    g_assert_cmpstr (result, ==, expected);
}

static void
assert_reads (const char *name, const ImmType *type, const gint64 size[3], const char *expected)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autofree char *path = path_of (name);
  g_autofree char *result =
      describe (imm_grid_read (path, type, size, (ImmSpan){ 0 }, diagnostics), diagnostics);

  assert_matches (result, expected);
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
    "#X,Y,Z\n#1,2,3\n#NOTE\n7,2.5,3\n4,-5,6\n",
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
test_missing_cells (void)
{
  check ("\"V1\",\"V2\",\"V3\"\nNA,NA,NA\n4,NaN,6\n", &imm_type_int, "= _ _ _ 4 _ 6.");
  check ("1,nan,3\n4,NA,6\n", &imm_type_real, "= 1 nan 3 4 _ 6.");
  check ("x,y,value\n0,0,NA\n1,0,2\n", &imm_type_int, "= _ 2 _ _ _ _.");
  check ("5,2,3\n4,,6\n", &imm_type_int, "= 5 2 3 4 _ 6.*g.txt:2:3: warning: This field is empty*");
  check (",2,\n4,5,6\n", &imm_type_int, "= _ 2 _ 4 5 6.*warning*");
  check ("5\t2\t3\n4\t\t\n", &imm_type_int, "= 5 2 3 4 _ _.*warning*");
  check ("5;2;3\n;;\n", &imm_type_int, "= 5 2 3 _ _ _.*warning*");
  check (",0,1,2\n0,7,,\n1,4,5,6\n", &imm_type_int, "= 7 _ _ 4 5 6.*warning*");
}

static void
test_spreadsheet_errors (void)
{
  static const char *const errors[] = { "#N/A",     "#DIV/0!", "#NAME?",  "#NV",      "#WERT!",
                                        "#¡VALOR!", "#Н/Д",    "#ДЕЛ/0!", "#HIÁNYZIK" };

  for (guint i = 0; i < G_N_ELEMENTS (errors); i++) {
    g_autofree char *first = g_strdup_printf ("5,6,7\n%s,1,2\n8,9,10\n", errors[i]);
    g_autofree char *last = g_strdup_printf ("5;6;7\n1;2;%s\n", errors[i]);

    check (first, &imm_type_real, "g.txt:2:1: error: This is an error in the spreadsheet");
    check (last, &imm_type_real, "g.txt:2:5: error: This is an error in the spreadsheet");
  }
  check ("x,y,value\n#REF!,0,1\n1,0,2\n", &imm_type_int, "g.txt:2:1: error");
}

static void
test_choices_are_named (void)
{
  check ("980\t1,250\t3\n4\t5\t6\n", &imm_type_real,
         "= 980 1.25 3 4 5 6.*g.txt:1:5: warning: “1,250”*thousands*");
  check ("980;1.250;3\n4;5;6\n", &imm_type_real, "= 980 1.25 3 4 5 6.*thousands*");
  check ("980\t1,250\t3\n4\t0,5\t6\n", &imm_type_real, "= 980 1.25 3 4 0.5 6.");
  check ("980\t1.250\t3\n4\t5\t6\n", &imm_type_real, "= 980 1.25 3 4 5 6.");
  check ("0,1,2\n7,8,9\n4,5,6\n", &imm_type_int, "= 7 8 9 4 5 6.*g.txt:1:1: warning*heading*");
  check ("x,y,value\n0,0,1\n0,0,2\n", &imm_type_int, "= 2 _ _ _ _ _.*g.txt:3:1: warning*twice*");
  check ("x,y,value,Value\n0,0,1,2\n", &imm_type_int, "g.txt:1:11: error: The header has two");
}

static void
test_no_data (void)
{
  static const char *const pairs[][2] = {
    { "-3.4e+38", "-3.3999999521443642e+38" },
    { "-3.4028234663852886e+38", "-3.40282e+38" },
    { "-9999.9", "-9999.900390625" },
    { "2147483647", "2147483648" },
    { "nan", "-nan" },
    { "-9999", "NaN" },
    { "NA", "NA" },
    { "1.#QNAN", "-1.#IND" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (pairs); i++) {
    g_autofree char *text = g_strdup_printf (
        "A hill\nxllcenter 0\nncols 3\nnrows 2\ndx 1\ndy 2\nNODATA_value %s\n1 %s 3\n4 5 6\n",
        pairs[i][0], pairs[i][1]);

    check (text, &imm_type_real, "= 1 _ 3 4 5 6.");
  }
  check ("ncols 3\nnrows 2\nnodata_value 0\n1e-50 0 3 4 5 6", &imm_type_real, "= 1e-50 _ 3 4 5 6.");
  check ("ncols 3\nnrows 2\n1 -9999 3 4 5 6", &imm_type_int, "= 1 _ 3 4 5 6.*warning*-9999*");
}

static void
test_grass (void)
{
#define REGION "north: 45:30N\nsouth: 45N\neast: 3E\nwest: 0\nrows: 2\ncols:3\n"
  check (REGION "1 * 3\n4 -9999 6\n", &imm_type_int, "= 1 _ 3 4 -9999 6.");
  check (REGION "null: -1\ntype: float\nmultiplier: 100.\n1 -1 0.07\n4 5 6\n", &imm_type_int,
         "= 100 _ 7 400 500 600.");
  check (REGION "null: none\n1 none 3 4 5 6\n", &imm_type_int, "= 1 _ 3 4 5 6.");
  check (REGION "1 2 3\n", &imm_type_int, "ends after 3 of its 6");
}

static void
test_pattern_headers (void)
{
  check ("#CXRLE Pos=1,-1 Gen=7\nx = 1, y = 1\no!", &imm_type_int, "= 0 0 1 0 0 0.");
  check ("#R -1 0\nx = 1, y = 1, rule = 23/3\no!", &imm_type_int, "= 0 0 0 1 0 0.");
  check ("#P 0 -1377\nx = 1, y = 1\no!", &imm_type_int,
         "= 0 1 0 0 0 0.*g.txt:1:1: warning*centred*");
  check ("x = 1, y = 1, rule = B36/S23\no!", &imm_type_int, "= 0 1 0 0 0 0.*warning*rule*");
  check ("x = 3, y = 2\n3o$o", &imm_type_int, "= 1 1 1 1 0 0.*warning*“!”*");
  check ("#Life 1.06\n0 1 2\n", &imm_type_int, "Life 1.05 and 1.06 cannot be read");
}

static void
test_plaintext (void)
{
  const gint64 size[3] = { 3, 3, 1 };

  write_file ("g.cells", "!Name: Two rows\r\n!\r\n.O\r\n\r\n*.O \r\n\r\n");
  assert_reads ("g.cells", &imm_type_bool, size, "= 0 1 0 0 0 0 1 0 1.");
  assert_reads ("g.cells", &imm_type_bool, three_by_two, "The pattern is 3 × 3");
  write_file ("g.cells", ".O.\n.0.\n");
  assert_reads ("g.cells", &imm_type_bool, size, "g.cells:2:2: error: Expected . for");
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
  check ("ncols,3\nnrows,2\nnodata_value,5\n1,2,3\n4,5,6\n", &imm_type_real, "must give");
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
write_png_with_palette (png_uint_32 format, gconstpointer pixels, const guint8 *palette)
{
  png_image image = { .version = PNG_IMAGE_VERSION,
                      .width = 3,
                      .height = 2,
                      .format = format,
                      .colormap_entries = palette ? 2 : 0 };
  g_autofree char *path = path_of ("g.png");

  g_assert_true (png_image_write_to_file (&image, path, 0, pixels, 0, palette));
}

static void
write_png (png_uint_32 format, gconstpointer pixels)
{
  write_png_with_palette (format, pixels, NULL);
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
  assert_reads ("g.png", &imm_type_bool, three_by_two, "= 1 _ 0 _ _ 1.");
  write_png (PNG_FORMAT_GA, (guint8[]){ 0, 51, 9, 255, 9, 255, 9, 255, 9, 255, 9, 255 });
  assert_reads ("g.png", &imm_type_int, three_by_two, "= 204 9 9 9 9 9.*partly transparent*");
  write_png_with_palette (PNG_FORMAT_RGBA_COLORMAP, (guint8[]){ 0, 1, 1, 0, 0, 1 },
                          (guint8[]){ 255, 0, 0, 0, 40, 40, 40, 255 });
  assert_reads ("g.png", &imm_type_int, three_by_two, "= _ 40 40 _ _ 40.");
  write_png_with_palette (PNG_FORMAT_RGB_COLORMAP, (guint8[]){ 0, 1, 1, 0, 0, 1 },
                          (guint8[]){ 255, 0, 0, 40, 40, 40 });
  assert_reads ("g.png", &imm_type_int, three_by_two, "= 54 40 40 54 54 40.*in colour*");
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
  assert_matches (result, expected);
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
  write_file ("work/tall.csv", "1,2,3\n4,5,6\n7,8,9\n");
  check_for_model ("tall.csv", "= 4 5 6 7 8 9.*model.devs:1:1: warning: *tall.csv:1:1: *heading*");
  check_for_model ("typo.csv", "4,S,6");
  check_for_model ("marks.csv", "marks.csv:1:3: Expected a whole number");
  check_for_model ("missing.csv", "model.devs:1:1: error: Cannot read");
  check_for_model ("key.pem", "must end in");
  check_for_model ("../outside.csv", "its own folder");
  check_for_model (outside, "its own folder");
  check_for_model ("link.csv", "its own folder");
}

static void
test_measure (void)
{
  static const char *const files[][2] = {
    { "a.csv", "1,2,3\n4,5,6\n" },
    { "labels.csv", ",a,b,c\nr1,1,2,3\nr2,4,5,6\n" },
    { "a.asc", "ncols 3\nnrows 2\n1 2 3 4 5 6" },
    { "a.rle", "x = 3, y = 2\n3o$o!" },
    { "list.csv", "x,y,value\n2,1,5\n" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++) {
    g_autofree char *path = path_of (files[i][0]);
    gint64 size[2];

    write_file (files[i][0], files[i][1]);
    g_assert_cmpint (imm_grid_measure (path, &imm_type_int, size), ==, i < 4);
    g_assert_true (i == 4 || (size[0] == 3 && size[1] == 2));
  }
}

/* Short numbers are not read by the C library, but must come out as if they were. */
static void
test_digits (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autofree char *path = path_of ("digits.csv");
  g_autoptr (ImmGrid) grid = NULL;
  char *at;

  for (int i = 0; i < 5000; i++) {
    int n_digits = g_rand_int_range (random, 1, 19), point = g_rand_int_range (random, 0, n_digits);

    g_string_append (text, i % 2 ? "-" : "");
    for (int k = 0; k < n_digits; k++)
      g_string_append_printf (text, "%d%s", g_rand_int_range (random, 0, 10),
                              k == point ? "." : "");
    g_string_append_c (text, '\n');
  }
  write_file ("digits.csv", text->str);
  grid =
      imm_grid_read (path, &imm_type_real, (gint64[]){ 5000, 1, 1 }, (ImmSpan){ 0 }, diagnostics);
  at = text->str;
  for (int i = 0; i < 5000; i++)
    g_assert_cmpfloat (grid->values[i].real, ==, g_ascii_strtod (at, &at));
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
  g_test_add_func ("/grid/missing-cells", test_missing_cells);
  g_test_add_func ("/grid/spreadsheet-errors", test_spreadsheet_errors);
  g_test_add_func ("/grid/choices-are-named", test_choices_are_named);
  g_test_add_func ("/grid/no-data", test_no_data);
  g_test_add_func ("/grid/grass", test_grass);
  g_test_add_func ("/grid/pattern-headers", test_pattern_headers);
  g_test_add_func ("/grid/plaintext", test_plaintext);
  g_test_add_func ("/grid/esri", test_esri);
  g_test_add_func ("/grid/rle", test_rle);
  g_test_add_func ("/grid/measure", test_measure);
  g_test_add_func ("/grid/digits", test_digits);
  g_test_add_func ("/grid/png", test_png);
  g_test_add_func ("/grid/named-in-model", test_named_in_model);
  status = g_test_run ();
  test_remove_tree (scratch);
  return status;
}
