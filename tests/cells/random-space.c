#include "cells/random-space.h"

#include <string.h>

#define DEEPEST 3

typedef struct {
  GRand *random;
  GString *out;
  int size[3];
  int n_dimensions;
  gboolean is_stepped;
  gboolean is_plain; /* for vectors */
  gboolean has_flows;
  gboolean has_herds;  /* flows of lists */
  gboolean has_border; /* along x */
  gboolean has_offsets;
  gboolean is_lively; /* it may draw and read the clock, which keep cells awake */
  gboolean is_in_loop;
} Author;

/* In a form, a letter after % stands for a random bool, int, real, enum, direction, offset,
 * statement or timing. A form's first letter is a condition for using it, or a space. */
static const char *const bool_forms[] = {
  " b",
  " nb[%d].b",
  " any(nb.b)",
  " (count(nb.b) == 2)",
  " inside(%d)",
  " (k == %e)",
  " true",
  /* Those from here on have parts. */
  " (%i < %i)",
  " (%i == %i)",
  " (%r > %r)",
  " (%b and %b)",
  " (%b or %b)",
  " (not %b)",
  " all(nb.k != %e)",
  " (%b != %b)",
  " is_nan(%r)",
  " [2, s].has(%i)",
  " table.has(count(nb.b))",
  "Lbernoulli(0.3)",
  " (%b ? %b : %b)",
  NULL,
};
static const char *const int_forms[] = {
  " a",
  " nb[%d].a",
  " s",
  " 3",
  " (x + 2 * y + z)",
  " gain",
  "Fsum(nb.f)",
  " (%i + %i)",
  " (%i - %i)",
  " (%i * %i)",
  " (%i %% 5)",
  " (%i div 3)",
  " (%i %% gain)",
  " ((a + 1) %% gain)",
  " (%i div (1 + count(nb.b)))",
  " (%i %% 4)",
  " (%i div 2)",
  " (%i %% -3)",
  " abs(%i)",
  " min(%i, %i)",
  " max(nb.a)",
  " [5, a, -2][%i %% 3]",
  " table[count(nb.b) %% len(table)]",
  " count(nb.k == %e)",
  " (%b ? %i : %i)",
  " int(%b)",
  " fold(%i, %i)",
  " bit_xor(%i, %i)",
  " bit_and(%i, 6)",
  " shift(%i, -1)",
  " round(limit(%r))",
  "Lrandint(-2, gain)",
  "Fnb[%d].f",
  "Olen(trail)",
  "Hsum(len(nb.herd) + len(nb.queue))",
  "Hlen(herd[%d])",
  "Cnb[%o].a",
  NULL,
};
static const char *const real_forms[] = {
  " u",
  " nb[%d].u",
  " 0.5",
  " rate",
  " (sum(nb.u) / 7)",
  " (-0.0)",
  "Fnb[%d].g",
  " (%r + %r)",
  " (%r - %r)",
  " (%r * %r)",
  " (%r / %r)",
  " (%i / 4)",
  " sqrt(abs(%r))",
  " max(%r, %r)",
  " min(nb.u)",
  " (%b ? %r : %r)",
  " (%r div 2)",
  "Luniform(0, 2)",
  "Lexponential(rate)",
  "Lnow",
  "Ee",
  "Fg[%d]",
  "Onb[%d].p.mass",
  "Osin(%r)",
  NULL,
};
static const char *const enum_forms[] = {
  " k", " red", " green", " blue", " nb[%d].k", " k", " red", " (%b ? %e : %e)", NULL,
};
static const char *const statement_forms[] = {
  " a = %i %% 7",
  " b = %b",
  " u = limit(%r)",
  " k = %e",
  " s = %i %% 3",
  "Ff[%d] = %i %% 3",
  "Fg[%d] = limit(%r)",
  " a = %i",
  " u = %r",
  " if %b { %s }",
  " if %b { %s; %s } else { %s }",
  " if %b { %s } else if %b { %s }",
  " if %b and %b { publish u }",
  " if %b and %b { publish a }",
  " if %b and %b { return }",
  "Ofor i in 0..a %% 3 { s += i }",
  "Op.mass = limit(%r)",
  "Oif len(trail) < 2 { trail.push(%i) } else { trail = nb[%d].trail }",
  "Hherd[%d].push(%i)",
  "Hfor v in nb[%d].herd { if %b { herd[%d].push(v + 1) } }",
  "Hherd[%d] = %b ? trail : herd[%d]; if len(herd[last_way()]) > 0 { herd[last_way()][0] += a }",
  "Hif len(queue[%d]) < 2 { queue[%d] = [a %% 3] } else { queue[%d] = nb[%d].queue }",
  "Tsigma = %t",
  "Tif %b { sigma = %t }",
  "Tif %b { send alarm(%r) }",
  "Tsend edge(Cell<int>(0, 0, 0, %i))",
  " if nb[%d].a > 300 and %b { fail(\"too many\") }",
  "D",
  NULL,
};
static const char *const timings[] = {
  "0.5", "1", "1.25", "2", "0.25 * (1 + %i %% 3)", "inf", "0"
};

#define N_SIMPLE_FORMS 7

static void write_form (Author *self, const char *form, int depth);

static gboolean
chance (Author *self, double p)
{
  return g_rand_double (self->random) < p;
}

static int
below (Author *self, int end)
{
  return g_rand_int_range (self->random, 0, end);
}

#define PICK(self, choices) (choices)[below (self, G_N_ELEMENTS (choices))]

static gboolean
is_allowed (const Author *self, char condition)
{
  switch (condition) {
  case 'F':
    return self->has_flows;
  case 'H':
    return self->has_herds;
  case 'C':
    return self->has_offsets;
  case 'L':
    return self->is_lively;
  case 'O':
    return !self->is_plain;
  case 'E':
  case 'T':
    return !self->is_stepped;
  case 'D':
    return !self->is_in_loop;
  default:
    return TRUE;
  }
}

static void
write_loop (Author *self, int depth)
{
  static const char *const loops[] = {
    "for d in dirs { %s }",
    "for d in [last_way(), way(s)] { %s }",
    "for d in dirs { if %b { break }; %s }",
    "for d in dirs { if %b { continue }; %s }",
  };

  self->is_in_loop = TRUE;
  write_form (self, PICK (self, loops), depth);
  self->is_in_loop = FALSE;
}

static void
write_one_of (Author *self, const char *const *forms, int depth)
{
  int n_forms = depth < DEEPEST ? (int) g_strv_length ((char **) forms) : N_SIMPLE_FORMS;
  const char *form;

  do
    form = forms[below (self, n_forms)];
  while (!is_allowed (self, form[0]));
  if (form[0] == 'D')
    write_loop (self, depth);
  else
    write_form (self, form + 1, depth + 1);
}

static void
write_offset (Author *self, const char *direction)
{
  for (int axis = 0; axis < self->n_dimensions; axis++)
    g_string_append_printf (self->out, "%sd%c(%s)", axis > 0 ? ", " : "", 'x' + axis, direction);
}

static void
write_part (Author *self, char letter, int depth)
{
  static const char *const directions[] = { "first_way()", "last_way()", "way(a)" };

  if (letter == 'd')
    g_string_append (self->out, self->is_in_loop ? "d" : PICK (self, directions));
  else if (letter == 'o')
    write_offset (self, PICK (self, directions));
  else if (letter == 't')
    write_form (self, PICK (self, timings), depth);
  else if (letter == 's')
    write_one_of (self, statement_forms, depth);
  else if (letter == '%')
    g_string_append_c (self->out, '%');
  else
    write_one_of (self,
                  letter == 'b'   ? bool_forms
                  : letter == 'i' ? int_forms
                  : letter == 'r' ? real_forms
                                  : enum_forms,
                  depth - (depth > 1 && chance (self, 0.3)));
}

static void
write_form (Author *self, const char *form, int depth)
{
  for (; *form != '\0'; form++)
    if (*form == '%')
      write_part (self, *++form, depth);
    else
      g_string_append_c (self->out, *form);
}

static void
choose_size (Author *self, TestSpaceWish wish)
{
  do {
    self->n_dimensions = (int[]){ 1, 2, 2, 2, 3 }[below (self, 5)];
    for (int axis = 0; axis < 3; axis++)
      self->size[axis] = axis < self->n_dimensions ? 1 + below (self, wish.longest_side) : 1;
  } while (self->size[0] * self->size[1] * self->size[2] < wish.least_cells ||
           self->size[0] * self->size[1] * self->size[2] > MAX (2 * wish.least_cells, 100));
}

/* Gives whether it wraps along y. */
static gboolean
write_border (Author *self)
{
  static const char *const kinds[] = { "wrap", "mirror", "reflect", "fixed" };
  static const char *const blocks[] = { "{ a = (x + y) % 9; b = x < 0; u = rate }",
                                        "{ u = min(now, 3) + z }" };
  int n_kinds = chance (self, 0.5) ? self->n_dimensions : 1;
  gboolean wraps = FALSE;

  self->has_border = chance (self, 0.2);
  if (self->has_border) {
    g_string_append_printf (self->out, "  border %s", PICK (self, blocks));
    return FALSE;
  }
  for (int axis = 0; axis < n_kinds; axis++) {
    const char *kind = PICK (self, kinds);

    g_string_append_printf (self->out, "%s%s", axis == 0 ? "  border " : ", ", kind);
    self->has_border |= axis == 0 && g_str_equal (kind, "fixed");
    if (axis < 2)
      wraps = g_str_equal (kind, "wrap");
  }
  return wraps;
}

static void
write_geometry (Author *self)
{
  static const char *const lopsided[] = { "(-1), (0), (2)", "(0, 0), (1, 0), (-2, 1)",
                                          "(0, 0, 1), (1, -1, 0), (0, 0, 0)" };
  static const char *const common[] = { "moore", "von_neumann", "von_neumann radius 2" };
  const char *neighbours = PICK (self, common);
  gboolean wraps = write_border (self);

  self->has_flows = chance (self, 0.5);
  self->has_herds = self->has_flows && !self->is_plain;
  self->has_offsets = TRUE;
  if (self->n_dimensions == 2 && chance (self, 0.3)) {
    neighbours = "hex";
    self->has_offsets = FALSE;
    self->size[1] += self->size[1] % 2 && wraps;
  } else if (!self->has_flows && chance (self, 0.4)) {
    neighbours = lopsided[self->n_dimensions - 1];
  } else if (self->n_dimensions == 2 && chance (self, 0.15)) {
    neighbours = "(1, 1), (-1, -1), (0, 3), (0, -3)"; /* which has no mirror image */
  } else if (self->n_dimensions == 3) {
    neighbours = self->is_plain || chance (self, 0.7) ? "von_neumann" : "moore";
  }
  for (int axis = 0; axis < self->n_dimensions; axis++)
    g_string_append_printf (self->out, "%s%d", axis == 0 ? "\n  size " : ", ", self->size[axis]);
  g_string_append_printf (self->out, "\n  neighbors %s\n", neighbours);
}

/* Leaves about a sixth of the cells out. */
static void
write_mask (Author *self)
{
  g_autoptr (GString) grid = g_string_new (NULL);

  for (int i = 1; i <= self->size[0] * self->size[1] * self->size[2]; i++)
    g_string_append_printf (grid, "%s%c", i > 1 && chance (self, 0.17) ? "NA" : "1",
                            i % self->size[0] == 0 ? '\n' : ',');
  g_assert_true (g_file_set_contents ("mask.csv", grid->str, -1, NULL));
  g_string_append (self->out, "  state land: int\n  mask land\n  load land from \"mask.csv\"\n");
}

static void
write_declarations (Author *self)
{
  static const char *const delays[] = { "1", "0.75", "1 transport", "0.5 transport", "0" };
  static const char *const corners[] = { "0", "0, 0", "0, 0, 0" };
  static const char *const quanta[] = { "", "", " quantum 0.75", " quantum 0.25 + a % 3" };

  g_string_append_printf (self->out, "  %s %s\n", self->is_stepped ? "step" : "delay",
                          self->is_stepped ? "0.5" : PICK (self, delays));
  g_string_append_printf (self->out, "  var a: int = 1%s\n  var u: real = 0.5%s\n",
                          chance (self, 0.2) ? " quantum 2" : "", PICK (self, quanta));
  g_string_append (self->out, "  var b: bool\n  var k: Colour\n  state s: int\n");
  if (self->has_flows)
    g_string_append (self->out, "  flow f: int\n  flow g: real lasting\n");
  if (self->has_herds)
    g_string_append (self->out, "  flow herd: list<int>\n  flow queue: list<int> lasting\n");
  if (!self->is_plain)
    g_string_append (self->out, "  var p: Body\n  var trail: list<int>\n");
  g_string_append_printf (self->out,
                          "  inport feed -> a\n"
                          "  inport poke -> %s at (%s)\n"
                          "  outport alarm: real\n"
                          "  outport edge <- a\n"
                          "  outport heat <- u%s\n",
                          chance (self, 0.5) ? "s" : "a", corners[self->n_dimensions - 1],
                          chance (self, 0.5) ? " everywhere" : "");
  g_string_append (self->out, "  fn way(n: int) -> Dir {\n"
                              "    for d in dirs { if int(d) == n % len(dirs) { return d } }\n"
                              "    return first_way()\n"
                              "  }\n"
                              "  fn first_way() -> Dir { return dirs[0] }\n"
                              "  fn last_way() -> Dir { return dirs[len(dirs) - 1] }\n");
}

/* In a sparse space the rule acts only near the few cells that are on, and the rest can sleep. */
static void
write_behaviour (Author *self)
{
  gboolean is_sparse = chance (self, 0.4);
  int n_turns = self->is_stepped && chance (self, 0.4) ? 2 + below (self, 2) : 1;

  g_string_append_printf (
      self->out,
      "  init { if bernoulli(%s) { b = true; a = randint(0, 6); u = uniform(0, 3); k = green } }\n",
      is_sparse ? "min(0.5, 3 / (extent(0) * extent(1) * extent(2)))" : "0.5");
  for (int turn = 1; turn <= n_turns; turn++) {
    g_string_append_printf (self->out, n_turns > 1 ? "  rule turn%d {\n" : "  rule {\n", turn);
    if (is_sparse)
      g_string_append (self->out, "    if not (b or any(nb.b) or a > 6) { return }\n");
    for (int n = n_turns > 1 ? below (self, 3) : 3 + below (self, 4); n > 0; n--)
      write_form (self, "    %s\n", 0);
    write_form (self, turn == n_turns ? "    b = %b != any(nb.b)\n  }\n" : "  }\n", 1);
  }
  g_string_append (self->out, "}\n");
}

static void
write_driver (Author *self)
{
  g_string_append_printf (
      self->out,
      "atomic Driver(first: int, last_x: int, last_y: int, last_z: int, most: int) {\n"
      "  outport feed: Cell<int>\n"
      "  outport poke: int\n"
      "  state n: int\n"
      "  state next: Cell<int>\n"
      "  init { sigma = 0.25 * randint(0, 4) }\n"
      "  output { send feed(next); if n %% 3 == 1 { send poke(n) } }\n"
      "  internal {\n"
      "    next = Cell<int>(randint(first, last_x), randint(0, last_y), randint(0, last_z),\n"
      "                     randint(0, most))\n"
      "    n += 1\n"
      "    sigma = n < 8 ? 0.25 * randint(0, 4) : inf\n"
      "  }\n"
      "}\n"
      "coupled Top {\n"
      "  component driver = Driver(%d, %d, %d, %d, %d)\n"
      "  component cells = Random()\n"
      "  couple driver.feed -> cells.feed\n"
      "  couple driver.poke -> cells.poke\n"
      "}\n",
      self->has_border ? -1 : 0, self->size[0] - 1, self->size[1] - 1, self->size[2] - 1,
      chance (self, 0.3) ? 400 : 9);
}

char *
test_random_space (GRand *random, TestSpaceWish wish)
{
  Author self = { .random = random, .out = g_string_new (NULL) };

  self.is_stepped = wish.for_vectors || chance (&self, 0.4);
  self.is_plain = wish.for_vectors || wish.least_cells > 0 || chance (&self, 0.6);
  self.is_lively = chance (&self, 0.3);
  choose_size (&self, wish);
  g_string_append_printf (
      self.out,
      "enum Colour { red, green, blue }\n"
      "record Body { mass: real }\n"
      "fn limit(r: real) -> real { return is_nan(r) ? 0 : max(-4, min(4, r)) }\n"
      "fn fold(m: int, n: int) -> int { if m > n { return m - n }; return n %% 2 }\n"
      "space Random(gain: int = %d, rate: real = 1.5, table: list<int> = [3, 0, 2]) {\n",
      chance (&self, 0.8) ? 4 : 70000);
  write_geometry (&self);
  write_declarations (&self);
  if (chance (&self, 0.25))
    write_mask (&self);
  write_behaviour (&self);
  write_driver (&self);
  return g_string_free (self.out, FALSE);
}
