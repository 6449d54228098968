/* The rule table: reading code as rows, its gestures, and trying a rule on one cell. */
#include "analysis/rule-trial.h"
#include "edit/nodes.h"
#include "edit/rule/declarations.h"
#include "edit/rule/neighbourhood.h"
#include "edit/rule/row-edits.h"
#include "edit/space/life-rule.h"
#include "run/run.h"
#include "support/programs.h"

/* Each patch replaces these. */
static ImmProgram *program;
static ImmRuleTable *table;
static GError *error;
static GRand *stream;

static const ImmModel *
model (void)
{
  return imm_program_find_model (program, NULL);
}

static const char *
text (void)
{
  return ((const ImmSyntax *) program->files->pdata[0])->source->text;
}

static const ImmRuleRow *
row (guint index)
{
  g_assert_cmpuint (index, <, table->rows->len);
  return imm_rule_table_get_row (table, index);
}

static void
start (const char *source)
{
  g_autofree char *copy = g_strdup (source);

  g_clear_pointer (&table, imm_rule_table_free);
  g_clear_pointer (&program, imm_program_unref);
  program = test_program_new (copy);
  table = imm_rule_table_new (
      model (), "rule",
      imm_node_find_child (imm_model_node_get_members (model ()->node), IMM_NODE_BLOCK, "rule"));
}

static void
apply (ImmPatch *patch)
{
  g_autofree char *patched = NULL;

  g_assert_no_error (error);
  patched = imm_patch_apply (patch);
  imm_patch_free (patch);
  start (patched);
}

static void
assert_holds (const char *part)
{
  if (!strstr (text (), part))
    g_assert_cmpstr (text (), ==, part);
}

static void
assert_refused (const ImmPatch *patch, const char *reason)
{
  g_assert_null (patch);
  if (!strstr (error->message, reason))
    g_assert_cmpstr (error->message, ==, reason);
  g_clear_error (&error);
}

static ImmPiece *
make (ImmPieceKind kind, const char *variable, int state, const char *relation, const char *value)
{
  ImmPiece *piece = imm_piece_new (kind, model ());

  piece->variable = g_strdup (variable);
  piece->state = state;
  piece->relation = g_strdup (relation);
  piece->value = g_strdup (value);
  return piece;
}

/* One letter for each piece, in the order of ImmPieceKind; "|" starts a row that is an else, and a
 * row inside another starts with a dot. */
static char *
outline (void)
{
  GString *out = g_string_new (NULL);

  for (guint r = 0; r < table->rows->len; r++) {
    g_string_append (out, r == 0 ? "" : row (r)->is_otherwise ? "|" : " ");
    g_string_append (out, row (r)->depth > 0 ? "." : "");
    for (guint i = 0; i < row (r)->conditions->len + row (r)->actions->len; i++) {
      guint n = row (r)->conditions->len;
      const ImmPiece *piece =
          i < n ? row (r)->conditions->pdata[i] : row (r)->actions->pdata[i - n];

      g_string_append_c (out, "fncpb?TSWFDL!"[piece->kind]);
    }
  }
  return g_string_free (out, FALSE);
}

static void
assert_outline (const char *expected)
{
  g_autofree char *found = outline ();

  g_assert_cmpstr (found, ==, expected);
}

static void
start_file (const char *folder, const char *name)
{
  g_autofree char *source = NULL;

  g_assert_true (g_file_get_contents (g_test_get_filename (G_TEST_DIST, folder, name, NULL),
                                      &source, NULL, NULL));
  start (source);
}

static void
test_examples (void)
{
  const ImmPiece *weights;

  start_file ("models/cells", "10-life.devs");
  assert_outline ("L nT|fnT|T");
  start_file ("models/cells", "40-forest-fire.devs");
  assert_outline ("fSTD|f .! .cTD");
  start_file ("models/cells", "50-epidemic.devs");
  assert_outline ("L L L S S S");
  start_file ("models/cells", "45-sandpile.devs");
  assert_outline ("S L S F");
  start_file ("models/cells", "32-heat-plate.devs");
  assert_outline ("W");
  weights = row (0)->actions->pdata[0];
  g_assert_cmpstr (weights->value, ==, "0.2");
  g_assert_cmpmem (weights->cells, 5 * sizeof (double), ((double[]){ 1, 1, 1, 1, -4 }),
                   5 * sizeof (double));
}

static void
assert_takes_vector_path (void)
{
  g_autofree char *code = imm_cell_code_write (program, model ());

  g_assert_nonnull (strstr (code, ".sweep = sweep"));
}

/* No template needs code in its table. */
static void
test_templates (void)
{
  static const char *const templates[][2] = {
    { "empty.devs", "" },       { "epidemic.devs", "fnbT|fbT|fbT" },
    { "diffusion.devs", "W" },  { "fire.devs", "fpbT|fnbT|fbT|fbT|fbT" },
    { "line.devs", "pT|pT|T" }, { "movers.devs", "fpT|fpT" },
  };
  ImmLifeRule rule;
  g_autofree char *soup = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (templates); i++) {
    start_file ("ui/application/templates/spaces", templates[i][0]);
    assert_outline (templates[i][1]);
    if (table->rows->len > 0)
      assert_takes_vector_path ();
  }
  g_assert_true (imm_life_rule_parse ("B2/S345/C4", &rule, NULL));
  start (soup = imm_life_rule_write_soup (&rule));
  assert_outline ("fnT|fnT|fT|fT");
  assert_takes_vector_path ();
}

/* Puts a piece, which it takes over, in the place of one of the row's, or after them. */
static ImmPatch *
put (guint index, guint position, ImmPiece *piece)
{
  g_autoptr (GPtrArray) conditions = imm_pieces_new (row (index)->conditions);
  g_autoptr (GPtrArray) actions = imm_pieces_new (row (index)->actions);
  GPtrArray *pieces = imm_piece_is_condition (piece) ? conditions : actions;

  if (position < pieces->len)
    g_ptr_array_remove_index (pieces, position);
  g_ptr_array_insert (pieces, (int) position, piece);
  return imm_edit_set_row (program, table, index, conditions, actions, &error);
}

static void
add_change (int from, int to)
{
  g_autoptr (GPtrArray) conditions = imm_pieces_new (NULL), actions = imm_pieces_new (NULL);

  g_ptr_array_add (conditions, make (IMM_PIECE_FROM, NULL, from, NULL, NULL));
  g_ptr_array_add (actions, make (IMM_PIECE_TO, NULL, to, NULL, NULL));
  apply (imm_edit_add_row (program, table, -1, conditions, actions, &error));
}

static void
test_written_code (void)
{
  ImmPatch *patch;

  start ("space S {\n  size 9, 9\n  step 1\n  var alive: bool\n}\n");
  add_change (0, 1);
  apply (put (0, 1, make (IMM_PIECE_COUNT, "alive", 1, "==", "3")));
  add_change (1, 0);
  apply (put (1, 1, make (IMM_PIECE_COUNT, "alive", 1, "!=", "2,3")));
  assert_holds ("  rule {\n"
                "    if not alive and count(nb.alive) == 3 {\n"
                "      alive = true\n"
                "    } else if alive and not [2, 3].has(count(nb.alive)) {\n"
                "      alive = false\n"
                "    }\n"
                "  }\n");
  assert_refused (put (0, 1, make (IMM_PIECE_COUNT, "alive", 1, "<", "2, 3")), "Several numbers");
  assert_refused (put (0, 1, make (IMM_PIECE_TEST, NULL, 0, NULL, "true { } if true")), "cannot");
  assert_refused (put (0, 0, make (IMM_PIECE_CODE, NULL, 0, NULL, "}\nfn g() {")), "braces");
  assert_refused (put (0, 2, make (IMM_PIECE_CHANCE, NULL, 0, NULL, "wnd")), "wnd");

  /* A number of Life changes in place, and a chance needs no `if` either. */
  start_file ("models/cells", "10-life.devs");
  patch = put (1, 0, make (IMM_PIECE_COUNT, "alive", 1, "==", "4"));
  g_assert_cmpuint (patch->replacements->len, ==, 1);
  g_assert_cmpstr (g_array_index (patch->replacements, ImmReplacement, 0).text, ==, "4");
  apply (patch);
  assert_holds ("alive = n == 4 or (alive and n == 2)");
  apply (put (2, 0, make (IMM_PIECE_TO, NULL, 0, NULL, NULL)));
  assert_holds ("    if n == 4 {\n      alive = true\n    } else if alive and n == 2 {\n"
                "      alive = false\n    } else {\n      alive = false\n    }\n");
}

static void
test_declarations (void)
{
  g_autoptr (GPtrArray) conditions = NULL, helpers = NULL;

  start ("space S {\n  size 9, 9\n  step 1\n\n  var alive: bool\n\n  rule {\n  }\n}\n");
  apply (imm_edit_set_cell_kind (program, model (),
                                 &(ImmCellKind){ "cover", "tree, fire", NULL, NULL }, &error));
  add_change (0, 1);
  conditions = imm_pieces_new (row (0)->conditions);
  g_ptr_array_add (conditions, make (IMM_PIECE_CHANCE, NULL, 0, NULL, "0.4"));
  apply (imm_edit_add_row_slider (program, table, 0, conditions, row (0)->actions,
                                  conditions->pdata[1], "wind", &error));
  assert_holds ("space S(wind: real = 0.4)");
  assert_holds ("if cover == tree and bernoulli(wind) {");
  assert_holds ("slider(wind, low: 0, high: 1)");

  apply (imm_edit_set_helper (program, model (), NULL, "const k = 2", &error));
  apply (imm_edit_set_helper (program, model (), NULL, "fn f() -> int {\n  return k\n}", &error));
  helpers = imm_space_list_helpers (model ());
  assert_refused (imm_edit_set_helper (program, model (), helpers->pdata[0], NULL, &error), "used");
  assert_refused (imm_edit_set_helper (program, model (), NULL, "enum E { a }", &error), "one con");
  apply (imm_edit_set_helper (program, model (), helpers->pdata[0], "const m = 2", &error));
  assert_holds ("  fn f() -> int {\n    return m\n  }\n\n  rule {");
}

static ImmRun *
start_run (void)
{
  ImmRunOptions options = { .build = { .seed = 5 }, .engine = IMM_ENGINE_INTERPRET, .threads = 1 };
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmRun *run = imm_run_new (program, &options, diagnostics, NULL);

  g_assert_nonnull (run);
  return run;
}

static const ImmCellReader *
get_reader (ImmRun *run)
{
  return imm_run_get_space (run, imm_run_find_space (run, NULL));
}

/* What has left a cell is in its flows, so the two add up to what there was. */
static void
test_flow_rows (void)
{
  g_autoptr (ImmRun) run = NULL;
  gint64 total = 0;

  start ("space S {\n  size 5, 5\n  border wrap\n  step 1\n  var u: int\n"
         "  init { u = x == 2 and y == 2 ? 1600 : 0 }\n  rule { }\n}\n");
  apply (imm_edit_add_flow_rows (program, table, &model ()->variables[0], &error));
  assert_outline ("S L F");
  run = start_run ();
  imm_run_advance (run, IMM_TIME_NEVER, 1);
  g_assert_cmpint (imm_cell_reader_get (get_reader (run), 0, (gint64[]){ 2, 2, 0 }).integer, ==,
                   800);
  imm_run_advance (run, IMM_TIME_NEVER, 3);
  for (gint64 i = 0; i < 50; i++)
    total += imm_cell_reader_get (get_reader (run), (int) i / 25, (gint64[]){ i % 5, i / 5 % 5, 0 })
                 .integer;
  g_assert_cmpint (total, ==, 1600);
}

/* Random gestures */

static const char *const shapes[] = {
  "size 6, 6",
  "size 6, 6\n  neighbors von_neumann",
  "size 6, 6\n  neighbors hex",
  "size 6, 6\n  neighbors von_neumann radius 2",
  "size 12\n  neighbors moore radius 2",
};

/* Written by hand, in layouts that the table never uses. */
#define OWN_LOOP "for i in 0..2 { u += 0.125*i }"
#define HAND_WRITTEN                                                                               \
  "enum Cover { bare, tree, fire }\n"                                                              \
  "space S {\n  %s\n  border wrap\n  step 1\n  var cover: Cover\n  var wet: bool\n  var u: real\n" \
  "  init { cover = [bare, tree, fire][randint(0, 2)]; wet = bernoulli(0.5); u = randint(0, 3) "   \
  "}\n"                                                                                            \
  "  rule {\n"                                                                                     \
  "    # one\n"                                                                                    \
  "    " OWN_LOOP "  # two\n"                                                                      \
  "    if cover==fire { cover = bare }  # three\n"                                                 \
  "    else if cover == tree and  # four\n"                                                        \
  "        u>1 {\n"                                                                                \
  "      # five\n"                                                                                 \
  "      if wet { u = 0 } else { cover = fire }\n"                                                 \
  "    }\n"                                                                                        \
  "  }\n}\n"

static int
draw (int n)
{
  return g_rand_int_range (stream, 0, n);
}

static ImmPiece *
draw_condition (ImmPieceKind kind)
{
  static const char *const relations[] = { "==", "!=", "<", "<=", ">", ">=" };
  static const char *const numbers[] = { "0", "1", "2", "1, 3" };
  gboolean is_wet = draw (2);
  int n_states = is_wet ? 2 : 3, relation = draw (6);
  ImmPiece *piece;

  if (kind == IMM_PIECE_FROM)
    return make (kind, NULL, draw (3), NULL, NULL);
  if (kind == IMM_PIECE_COUNT)
    return make (kind, is_wet ? "wet" : "cover", draw (n_states), relations[relation],
                 numbers[draw (relation < 2 ? 4 : 3)]);
  if (kind == IMM_PIECE_COMPARISON)
    return make (kind, "u", 0, relations[relation], numbers[draw (3)]);
  if (kind == IMM_PIECE_TEST)
    return make (kind, NULL, 0, NULL, "(wet or u > 2)");
  piece = make (kind, is_wet ? "wet" : "cover", 0, NULL, NULL);
  piece->in_any_rotation = draw (2);
  for (int i = draw (2); i < 2; i++)
    piece->cells[draw ((int) piece->n_cells - 1)] = draw (n_states);
  return piece;
}

static GPtrArray *
draw_conditions (void)
{
  GPtrArray *pieces = imm_pieces_new (NULL);

  for (ImmPieceKind kind = IMM_PIECE_FROM; kind <= IMM_PIECE_TEST; kind++) {
    if (kind != IMM_PIECE_CHANCE && draw (3) == 0)
      g_ptr_array_add (pieces, draw_condition (kind));
  }
  if (pieces->len == 0)
    g_ptr_array_add (pieces, draw_condition (IMM_PIECE_COUNT));
  return pieces;
}

static GPtrArray *
draw_actions (void)
{
  GPtrArray *pieces = imm_pieces_new (NULL);
  ImmPiece *weights;

  if (draw (4) > 0)
    g_ptr_array_add (pieces, make (IMM_PIECE_TO, NULL, draw (3), NULL, NULL));
  if (draw (3) == 0)
    g_ptr_array_add (pieces, make (IMM_PIECE_SET, "wet", 0, "=", "not wet"));
  if (draw (3) > 0)
    return pieces;
  weights = make (IMM_PIECE_WEIGHTS, "u", 0, "=", draw (2) ? "0.5" : NULL);
  weights->source = g_strdup ("u");
  for (guint i = 0; i < weights->n_cells; i++)
    weights->cells[i] = i == 0 ? 1 : (draw (5) - 2) / 4.0;
  g_ptr_array_add (pieces, weights);
  return pieces;
}

/* A picture that looks the same from every side has no rotations to be read from. */
static void
assert_same_pieces (const GPtrArray *read, const GPtrArray *written)
{
  g_assert_cmpuint (read->len, ==, written->len);
  for (guint i = 0; i < read->len; i++) {
    const ImmPiece *a = read->pdata[i], *b = written->pdata[i];
    g_autofree char *first = imm_piece_spell (a, &table->scope);
    g_autofree char *second = imm_piece_spell (b, &table->scope);

    g_assert_cmpstr (first, ==, second);
    g_assert_cmpint (a->kind, ==, b->kind);
    g_assert_cmpint (a->state, ==, b->state);
    g_assert_cmpstr (a->variable, ==, b->variable);
    g_assert_cmpstr (a->relation, ==, b->relation);
    g_assert_cmpstr (a->value, ==, b->value);
    g_assert_cmpmem (a->cells, a->n_cells * sizeof (double), b->cells,
                     b->n_cells * sizeof (double));
  }
}

/* All that a patch replaces is inside the span. */
static void
apply_within (ImmPatch *patch, ImmSpan span)
{
  g_assert_no_error (error);
  for (guint i = 0; i < patch->replacements->len; i++) {
    g_assert_cmpuint (g_array_index (patch->replacements, ImmReplacement, i).start, >=, span.start);
    g_assert_cmpuint (g_array_index (patch->replacements, ImmReplacement, i).end, <=, span.end);
  }
  apply (patch);
}

static void
change_at_random (guint index)
{
  g_autoptr (GPtrArray) conditions = draw_conditions (), actions = draw_actions ();
  const ImmNode *statement = row (index)->statement;
  gboolean has_rows = row (index)->has_rows;
  guint n_rows = table->rows->len;

  apply_within (imm_edit_set_row (program, table, index, conditions, actions, &error),
                row (index)->depth > 0 ? statement->parent->span : statement->span);
  g_assert_cmpuint (table->rows->len, ==, n_rows);
  assert_same_pieces (row (index)->conditions, conditions);
  if (!has_rows)
    assert_same_pieces (row (index)->actions, actions);
}

/* Removing the new row gives the same rows back. */
static void
add_at_random (guint above)
{
  g_autoptr (GPtrArray) conditions = draw_conditions (), actions = draw_actions ();
  g_autofree char *before = outline (), *after = NULL;
  guint index = above + 1;

  while (index < table->rows->len && row (index)->depth > row (above)->depth)
    index++;
  apply_within (imm_edit_add_row (program, table, (int) above, conditions, actions, &error),
                table->block->span);
  assert_same_pieces (row (index)->conditions, conditions);
  assert_same_pieces (row (index)->actions, actions);
  after = g_strdup (text ());
  apply_within (imm_edit_remove_row (program, table, index, &error), table->block->span);
  assert_outline (before);
  start (after);
}

static void
make_gesture (void)
{
  guint index = (guint) draw ((int) table->rows->len), n_rows = table->rows->len;
  int direction = draw (2) ? 1 : -1, gesture = draw (5);
  int sibling = imm_rule_table_find_sibling (table, index, direction);
  gboolean is_code = imm_pieces_find (row (index)->actions, IMM_PIECE_CODE) >= 0;

  if (gesture == 0 && sibling >= 0) {
    apply (imm_edit_move_row (program, table, index, direction, &error));
    g_assert_cmpuint (table->rows->len, ==, n_rows);
  } else if (gesture == 1 && sibling >= 0 && direction < 0) {
    gboolean is_otherwise = !row (index)->is_otherwise;

    apply (imm_edit_set_otherwise (program, table, index, is_otherwise, &error));
    g_assert_cmpint (row (index)->is_otherwise, ==, is_otherwise);
  } else if (gesture == 2 && !is_code) {
    change_at_random (index);
  } else {
    add_at_random (index);
  }
}

/* The state that the last row to apply gives, and the trial's own result, are the engine's. */
static void
compare_with_engine (void)
{
  const ImmSpace *space = &model ()->space;
  g_autoptr (ImmRuleTrial) trial = imm_rule_trial_new (program, table);
  g_autoptr (ImmRun) before = start_run (), after = start_run ();
  g_autoptr (ImmCellSample) sample = imm_cell_sample_new (program, model (), NULL);
  const gint64 *size = sample->extents;

  imm_run_advance (after, IMM_TIME_NEVER, 1);
  for (gint64 i = 0; i < size[0] * size[1]; i++) {
    gint64 place[3] = { i % size[0], i / size[0], 0 };
    g_autoptr (ImmRuleOutcome) outcome = NULL;
    gint64 cover = imm_cell_reader_get (get_reader (before), 0, place).integer;

    for (guint d = 0; d <= space->n_directions; d++) {
      ImmDirection to = d < space->n_directions ? space->directions[d] : (ImmDirection){ 0 };
      gint64 other[3] = { (place[0] + (place[1] % 2 ? to.odd_row_dx : to.offset[0]) + size[0]) %
                              size[0],
                          (place[1] + to.offset[1] + size[1]) % size[1], 0 };

      for (int v = 0; v < 3; v++)
        imm_cell_sample_put (sample, v, d, imm_cell_reader_get (get_reader (before), v, other));
    }
    outcome = imm_rule_trial_run (trial, sample, FALSE);
    for (guint r = 0; r < table->rows->len; r++) {
      int to = imm_pieces_find (row (r)->actions, IMM_PIECE_TO);

      if (to >= 0 && imm_rule_outcome_get_row (outcome, r)->verdict == IMM_VERDICT_HOLDS)
        cover = ((const ImmPiece *) row (r)->actions->pdata[to])->state;
    }
    g_assert_cmpint (cover, ==, imm_cell_reader_get (get_reader (after), 0, place).integer);
    g_assert_cmpfloat (outcome->after->values[2].real, ==,
                       imm_cell_reader_get (get_reader (after), 2, place).real);
  }
}

static void
test_random_gestures (void)
{
  static const char *const kept[] = { "# one", "# two", "# three", "# four", "# five", OWN_LOOP };

  for (guint round = 0; round < (g_test_thorough () ? 1000 : 30); round++) {
    g_autofree char *source = g_strdup_printf (HAND_WRITTEN, shapes[round % G_N_ELEMENTS (shapes)]);
    g_autoptr (GRand) seeded = g_rand_new_with_seed (round);

    stream = seeded;
    start (source);
    for (int i = 0; i < 12; i++) {
      make_gesture ();
      for (guint k = 0; k < G_N_ELEMENTS (kept); k++) {
        g_auto (GStrv) parts = g_strsplit (text (), kept[k], -1);

        if (g_strv_length (parts) != 2)
          g_assert_cmpstr (text (), ==, kept[k]);
      }
    }
    compare_with_engine ();
    assert_takes_vector_path ();
  }
}

/* North and north-east, turned by quarters, is also east and south-east, but not its mirror image.
 */
static void
test_trial (void)
{
  enum {
    N,
    NE,
    E,
    SE,
    ITSELF = 8
  };
  g_autoptr (ImmRuleTrial) trial = NULL;
  g_autoptr (ImmCellSample) sample = NULL;
  ImmRuleOutcome *outcome;
  ImmPiece *picture;

  start ("space S {\n  size 9, 9\n  var alive: bool\n"
         "  rule { if bernoulli(1e-9) { alive = true; sigma = 2 } }\n}\n");
  picture = make (IMM_PIECE_PICTURE, "alive", 0, NULL, NULL);
  picture->cells[N] = picture->cells[NE] = picture->in_any_rotation = 1;
  apply (put (0, 1, picture));
  trial = imm_rule_trial_new (program, table);
  sample = imm_cell_sample_new (program, model (), NULL);
  imm_cell_sample_put_number (sample, 0, -1, E, 1);
  for (int other = NE; other <= SE; other += SE - NE) {
    imm_cell_sample_put_number (sample, 0, -1, (guint) other, 1);
    outcome = imm_rule_trial_run (trial, sample, TRUE);
    g_assert_cmpfloat (imm_cell_sample_get_number (outcome->after, 0, -1, ITSELF), ==, other == SE);
    g_assert_cmpint (outcome->delay, ==, other == SE ? 2 * program->resolution : -1);
    imm_rule_outcome_free (outcome);
  }
  outcome = imm_rule_trial_run (trial, sample, FALSE);
  g_assert_cmpint (imm_rule_outcome_get_condition (outcome, 0, 0)->verdict, ==, IMM_VERDICT_FAILS);
  g_assert_cmpint (imm_rule_outcome_get_condition (outcome, 0, 1)->verdict, ==,
                   IMM_VERDICT_NOT_TRIED);
  imm_rule_outcome_free (outcome);

  /* In Life, a live cell with two live neighbours is kept by the second alternative. */
  g_clear_pointer (&trial, imm_rule_trial_free);
  start ("space S {\n  size 9, 9\n  step 1\n  var alive: bool\n  rule {\n"
         "    let n = count(nb.alive)\n    alive = n == 3 or (alive and n == 2)\n"
         "    while n == 3 { }\n  }\n}\n");
  trial = imm_rule_trial_new (program, table);
  outcome = imm_rule_trial_run (trial, sample, FALSE);
  g_assert_nonnull (outcome->error);
  imm_rule_outcome_free (outcome);
  imm_cell_sample_put_number (sample, 0, -1, E, 0);
  imm_cell_sample_put_number (sample, 0, -1, ITSELF, 1);
  outcome = imm_rule_trial_run (trial, sample, FALSE);
  g_assert_cmpstr (imm_rule_outcome_get_condition (outcome, 1, 0)->measure, ==, "2");
  for (guint r = 1; r <= 3; r++)
    g_assert_cmpint (imm_rule_outcome_get_row (outcome, r)->verdict == IMM_VERDICT_HOLDS, ==,
                     r == 2);
  imm_rule_outcome_free (outcome);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/rule-table/examples", test_examples);
  g_test_add_func ("/rule-table/templates", test_templates);
  g_test_add_func ("/rule-table/written-code", test_written_code);
  g_test_add_func ("/rule-table/declarations", test_declarations);
  g_test_add_func ("/rule-table/flow-rows", test_flow_rows);
  g_test_add_func ("/rule-table/random-gestures", test_random_gestures);
  g_test_add_func ("/rule-table/trial", test_trial);
  return g_test_run ();
}
