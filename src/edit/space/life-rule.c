#include "edit/space/life-rule.h"

#include <glib/gi18n.h>
#include <string.h>

#include "edit/patch.h"

#define SOUP_WIDTH 120
#define SOUP_HEIGHT 80

static guint
count_neighbours (const ImmLifeRule *self)
{
  return self->neighbourhood == 'V' ? 4 : self->neighbourhood == 'H' ? 6 : 8;
}

/* NULL unless the pattern has that group and it has matched something. */
static char *
fetch (const GMatchInfo *match, const char *group)
{
  g_autofree char *text = g_match_info_fetch_named (match, group);

  return text && *text ? g_steal_pointer (&text) : NULL;
}

static guint
read_counts (const GMatchInfo *match, const char *group)
{
  g_autofree char *digits = fetch (match, group);
  guint counts = 0;

  for (const char *digit = digits; digit && *digit; digit++)
    counts |= 1U << (*digit - '0');
  return counts;
}

static gint64
read_number (const GMatchInfo *match, const char *group, gint64 otherwise)
{
  g_autofree char *digits = fetch (match, group);

  return digits ? g_ascii_strtoll (digits, NULL, 10) : otherwise;
}

static char
read_letter (const GMatchInfo *match, const char *group, char otherwise)
{
  g_autofree char *letter = fetch (match, group);

  return letter ? g_ascii_toupper (letter[0]) : otherwise;
}

static G_GNUC_PRINTF (2, 3) gboolean refuse (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (
      error, g_error_new_valist (IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED, format, arguments));
  va_end (arguments);
  return FALSE;
}

gboolean
imm_life_rule_parse (const char *text, ImmLifeRule *rule, GError **error)
{
  g_autoptr (GRegex) form = g_regex_new (
      "^\\s*(?:B(?<b>\\d*)[/_]?S(?<s>\\d*)|S(?<s>\\d*)[/_]?B(?<b>\\d*)|(?<s>\\d*)/(?<b>\\d*)|"
      "(?<life>Life))(?:(?:/[CG]?|[CG])(?<states>\\d{1,9}))?(?<shape>[VH])?"
      "(?::(?<bounds>[TP])(?<width>[1-9]\\d{0,8})(?:,(?<height>[1-9]\\d{0,8}))?|(?<odd>:.*))?\\s*$",
      G_REGEX_CASELESS | G_REGEX_DUPNAMES, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  gboolean is_life;

  if (!g_regex_match (form, text, 0, &match))
    return refuse (error, _ ("This rule cannot be read. Imminent reads Life-like rules, such as "
                             "B3/S23, and Generations, such as B2/S345/C4 or 345/2/4."));
  if (read_letter (match, "odd", 0))
    return refuse (error, _ ("After the colon, Imminent reads only a torus or a plane of a given "
                             "size, as in :T100,80 or :P100,80."));
  is_life = read_letter (match, "life", 0) != 0;
  *rule = (ImmLifeRule){ is_life ? 1 << 3 : read_counts (match, "b"),
                         is_life ? 1 << 2 | 1 << 3 : read_counts (match, "s"),
                         (guint) read_number (match, "states", 2),
                         read_letter (match, "shape", 'M'),
                         read_letter (match, "bounds", 0),
                         { read_number (match, "width", 0), 0 } };
  rule->size[1] = read_number (match, "height", rule->size[0]);
  if ((rule->births | rule->survivals) >> (count_neighbours (rule) + 1))
    return refuse (error, _ ("Under this rule a cell has only %u neighbours to count."),
                   count_neighbours (rule));
  if (rule->n_states < 2 || rule->n_states > IMM_MOST_GENERATIONS)
    return refuse (error, _ ("A rule has from 2 to %d states."), IMM_MOST_GENERATIONS);
  return TRUE;
}

const char *
imm_life_rule_get_variable (const ImmLifeRule *self)
{
  return self->n_states == 2 ? "alive" : "cell";
}

char *
imm_life_rule_spell_state (const ImmLifeRule *self, guint state)
{
  if (self->n_states == 2)
    return g_strdup (state > 0 ? "true" : "false");
  if (state < 2 || self->n_states == 3)
    return g_strdup ((const char *[]){ "dead", "alive", "dying" }[state]);
  return g_strdup_printf ("dying%u", state - 1);
}

static void
append_counts (GString *out, guint counts, const char *separator)
{
  const char *before = "";

  for (guint n = 0; n <= 8; n++) {
    if (counts >> n & 1) {
      g_string_append_printf (out, "%s%u", before, n);
      before = separator;
    }
  }
}

static char *
spell_name (const ImmLifeRule *self)
{
  GString *name = g_string_new ("B");

  append_counts (name, self->births, "");
  append_counts (g_string_append (name, "/S"), self->survivals, "");
  if (self->n_states > 2)
    g_string_append_printf (name, "/C%u", self->n_states);
  if (self->neighbourhood != 'M')
    g_string_append_c (name, self->neighbourhood);
  return g_string_free (name, FALSE);
}

/* Adds the row from a state to the next, unless no count of live neighbours leads there. */
static void
append_row (GString *rows, const ImmLifeRule *self, guint state, guint counts)
{
  guint all = (2U << count_neighbours (self)) - 1;
  gboolean is_negated = state == 1 && counts != all;
  guint listed = is_negated ? all & ~counts : counts;
  const char *count = self->n_states == 2 ? "count(nb.alive)" : "count(nb.cell == alive)";
  g_autofree char *from = imm_life_rule_spell_state (self, state);
  g_autofree char *to = imm_life_rule_spell_state (self, (state + 1) % self->n_states);

  if ((counts & all) == 0)
    return;
  g_string_append (rows, rows->len > 0 ? " else if " : "    if ");
  if (self->n_states == 2)
    g_string_append (rows, state > 0 ? "alive" : "not alive");
  else
    g_string_append_printf (rows, "cell == %s", from);
  if ((listed & (listed - 1)) == 0) {
    g_string_append_printf (rows, " and %s %s ", count, is_negated ? "!=" : "==");
    append_counts (rows, listed, "");
  } else if (listed != all) {
    append_counts (g_string_append (rows, is_negated ? " and not [" : " and ["), listed, ", ");
    g_string_append_printf (rows, "].has(%s)", count);
  }
  g_string_append_printf (rows, " {\n      %s = %s\n    }", imm_life_rule_get_variable (self), to);
}

static void
append_rule (GString *out, const ImmLifeRule *self)
{
  guint all = (2U << count_neighbours (self)) - 1;
  g_autoptr (GString) rows = g_string_new (NULL);

  for (guint state = 0; state < self->n_states; state++)
    append_row (rows, self, state,
                state == 0   ? self->births
                : state == 1 ? all & ~self->survivals
                             : all);
  g_string_append_printf (out, "  rule {\n%s%s  }\n", rows->str, rows->len > 0 ? "\n" : "");
}

static void
append_enum (GString *out, const ImmLifeRule *self)
{
  g_string_append (out, "enum Stage { dead");
  for (guint state = 1; state < self->n_states; state++) {
    g_autofree char *name = imm_life_rule_spell_state (self, state);

    g_string_append_printf (out, ",%s%s", state % 8 == 0 ? "\n             " : " ", name);
  }
  g_string_append (out, " }\n\n");
}

/* The dying fade from orange into the dark. */
static void
append_variable (GString *out, const ImmLifeRule *self)
{
  g_string_append_printf (out, "  var %s: %s\n  view %s(colors: [\"#10222e\", \"#7ee0b0\"",
                          imm_life_rule_get_variable (self), self->n_states == 2 ? "bool" : "Stage",
                          imm_life_rule_get_variable (self));
  for (guint state = 2; state < self->n_states; state++) {
    guint faded = 100 * (state - 2) / (self->n_states - 2);

    g_string_append_printf (out, ",%s\"#%02x%02x%02x\"",
                            state % 6 == 0 ? "\n                     " : " ", 240 - 16 * faded / 10,
                            150 - 11 * faded / 10, 60 + faded / 3);
  }
  g_string_append (out, "])\n\n");
}

char *
imm_life_rule_write_model (const ImmLifeRule *self, const char *title, const gint64 size[2],
                           gboolean wraps, const char *start)
{
  g_autofree char *name = spell_name (self);
  gboolean is_life = self->n_states == 2;
  GString *out = g_string_new (NULL);

  g_string_printf (out, "# %s\n# The rule is %s.\ndevs %d\n\n", title, name, IMM_FORMAT_VERSION);
  if (!is_life)
    append_enum (out, self);
  g_string_append_printf (
      out, "space Life%s {\n  size %" G_GINT64_FORMAT ", %" G_GINT64_FORMAT "\n  neighbors %s\n",
      start ? "" : "(density: real = 0.3)", size[0], size[1],
      self->neighbourhood == 'V'   ? "von_neumann"
      : self->neighbourhood == 'H' ? "(0, -1), (1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1)"
                                   : "moore");
  g_string_append_printf (out, "  border %s\n  step 1\n\n", wraps ? "wrap" : "fixed");
  append_variable (out, self);
  if (!start)
    g_string_append_printf (out, "  init {\n    if bernoulli(density) { %s }\n  }\n\n",
                            is_life ? "alive = true" : "cell = alive");
  append_rule (out, self);
  if (start && *start) {
    g_autoptr (GString) paints = g_string_prepend (g_string_new (start), "\n");

    g_string_replace (paints, "\n", "\n  ", 0);
    g_string_append_printf (out, "%s\n", paints->str);
  }
  g_string_append_printf (
      out,
      "}\n\ndashboard for Life {\n  speed(cycles: 20)\n%s  plot(count(%s), title: \"Live "
      "cells\")\n}\n",
      start ? ""
            : "  slider(density, low: 0, high: 1, by: 0.05, title: \"Density at the start\")\n",
      is_life ? "alive" : "cell == alive");
  return g_string_free (out, FALSE);
}

char *
imm_life_rule_write_soup (const ImmLifeRule *self)
{
  return imm_life_rule_write_model (
      self, "Life-Like", self->bounds ? self->size : (gint64[]){ SOUP_WIDTH, SOUP_HEIGHT },
      self->bounds != 'P', NULL);
}
