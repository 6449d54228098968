/* Writes a cell space around its rules. */
#include "formats/cdpp/space.h"

#include <math.h>

#define ITEMS_PER_LINE 8
/* Keeps a zone's test well below the language's limit on chains. */
#define BOXES_PER_TEST 20

static const char *
spell (const CdppSpace *self, double number)
{
  return cdpp_spell_number (self->translation, number);
}

static void
write_shape (CdppSpace *self, GString *out)
{
  g_string_append_printf (out, "  size %s\n  neighbors ",
                          cdpp_spell_place (self->translation, &self->size));
  for (guint i = 0; i < self->neighbours->len; i++)
    g_string_append_printf (
        out, "%s(%s)",
        i == 0               ? ""
        : i % ITEMS_PER_LINE ? ", "
                             : ",\n    ",
        cdpp_spell_place (self->translation, &g_array_index (self->neighbours, CdppPlace, i)));
  g_string_append_printf (out, "\n  border %s\n", self->wraps ? "wrap" : "fixed");
  if (self->step > 0)
    g_string_append_printf (out, "  step %s\n", spell (self, self->step));
  else
    g_string_append_printf (out, "  delay %s%s\n", spell (self, self->default_delay),
                            self->is_inertial ? "" : " transport");
}

static void
write_values (CdppSpace *self, GString *out)
{
  const char *palette = cdpp_translate_palette (self->translation);
  const char *initial = spell (self, self->value->initial);

  g_string_append_c (out, '\n');
  for (guint i = 0; i < self->visible->len; i++) {
    const CdppValue *value = self->visible->pdata[i];

    /* Outside a fixed border, cells keep the declared value. */
    g_string_append_printf (out, "  var %s: real = %s\n", value->name,
                            self->wraps ? initial : "nan");
    if (palette)
      g_string_append_printf (out, "  view %s(%s)\n", value->name, palette);
  }
  for (guint i = 0; i < self->variables->len; i++) {
    const CdppValue *variable = self->variables->pdata[i];

    g_string_append_printf (out, "  state %s: real = %s\n", variable->name,
                            spell (self, variable->initial));
  }
  if (!self->wraps && !isnan (self->value->initial)) {
    g_string_append (out, "  init {");
    for (guint i = 0; i < self->visible->len; i++)
      g_string_append_printf (out, "%s %s = %s", i > 0 ? ";" : "",
                              ((const CdppValue *) self->visible->pdata[i])->name, initial);
    g_string_append (out, " }\n");
  }
  for (guint i = 0; i < self->visible->len; i++)
    cdpp_write_paints (self, ((const CdppValue *) self->visible->pdata[i])->name, self->value, out);
  for (guint i = 0; i < self->variables->len; i++)
    cdpp_write_paints (self, ((const CdppValue *) self->variables->pdata[i])->name,
                       self->variables->pdata[i], out);
}

static gboolean
carries_value (const CdppLink *link)
{
  return g_str_equal (link->cell_port, "out");
}

static void
write_ports (CdppSpace *self, GString *out)
{
  const CdppLink *link = (const CdppLink *) self->input_links->data;

  if (self->inputs->len > 0)
    g_string_append (out, "\n  state arrival: real = nan\n");
  for (guint i = 0, n_written = 0; i < self->inputs->len; i++) {
    const CdppInput *input = &g_array_index (self->inputs, CdppInput, i);

    g_string_append_printf (
        out, "  state %s: real = -inf  # until a value arrives\n  state %s: real = nan\n",
        input->arrived, input->last);
    for (; n_written < self->input_links->len && g_str_equal (link->cell_port, input->cell_port);
         n_written++, link++)
      g_string_append_printf (out, "  inport %s -> %s at (%s)\n", link->port, input->arrived,
                              cdpp_spell_place (self->translation, &link->place));
  }
  for (guint i = 0; i < self->output_links->len; i++) {
    link = &g_array_index (self->output_links, CdppLink, i);
    if (carries_value (link))
      g_string_append_printf (out, "  outport %s <- %s at (%s)\n", link->port, self->value->name,
                              cdpp_spell_place (self->translation, &link->place));
    else
      g_string_append_printf (out, "  outport %s: real\n", link->port);
  }
}

static void
write_inertia (CdppSpace *self, GString *out)
{
  CdppTranslation *translation = self->translation;

  g_string_append (out, "\n  # Inertial delay: a result that differs from the latest one replaces "
                        "it, and starts the wait anew.\n"
                        "  state due: real = inf\n");
  for (guint i = 0; i < self->visible->len; i++) {
    CdppValue *value = self->visible->pdata[i];

    value->accepted = cdpp_claim_name (translation, self->taken,
                                       CDPP_PRINTF (translation, "latest_%s", value->name));
    value->accept = cdpp_claim_name (translation, self->taken,
                                     CDPP_PRINTF (translation, "accept_%s", value->name));
    g_string_append_printf (out,
                            "  state %s: real\n"
                            "  fn %s(result: real, delay: real) {\n"
                            "    if not same(result, %s) { %s = result; due = now + delay }\n"
                            "  }\n",
                            value->accepted, value->accept, value->accepted, value->accepted);
  }
}

/* Of several arrivals, the first by name is acted on. */
static void
write_arrivals (CdppSpace *self, GString *out)
{
  const CdppLink *link = (const CdppLink *) self->input_links->data;

  for (guint i = 0, n_written = 0; i < self->inputs->len; i++) {
    const CdppInput *input = &g_array_index (self->inputs, CdppInput, i);

    g_string_append_printf (out, "    if %s != -inf {\n      arrival = %s\n", input->arrived,
                            input->arrived);
    for (; n_written < self->input_links->len && g_str_equal (link->cell_port, input->cell_port);
         n_written++, link++)
      if (link->transition.text)
        g_string_append_printf (out, "      if %s { %s(); return }\n",
                                cdpp_write_cell_test (self, &link->place, &link->place),
                                cdpp_space_get_rules (self, link->transition)->function);
    g_string_append_printf (out, "      %s\n      %s\n      return\n    }\n",
                            cdpp_write_delay (self, spell (self, self->default_delay)),
                            cdpp_write_result (self, self->value, "arrival"));
  }
}

static void
write_zone (CdppSpace *self, const CdppZone *zone, GString *out)
{
  const CdppPlace *corners = (const CdppPlace *) zone->corners->data;
  guint n_boxes = zone->corners->len / 2;

  for (guint i = 0; i < n_boxes; i++) {
    g_string_append_printf (out, "%s%s", i % BOXES_PER_TEST ? " or\n       " : "    if ",
                            cdpp_write_cell_test (self, &corners[2 * i], &corners[2 * i + 1]));
    if (i + 1 == n_boxes || (i + 1) % BOXES_PER_TEST == 0)
      g_string_append_printf (out, " { %s(); return }\n",
                              cdpp_space_get_rules (self, zone->section)->function);
  }
}

static void
write_choice_of_rules (CdppSpace *self, GString *out)
{
  const CdppKey *local = cdpp_section_find (self->section, "localTransition");

  write_arrivals (self, out);
  for (guint i = self->zones->len; i-- > 0;)
    write_zone (self, &g_array_index (self->zones, CdppZone, i), out);
  if (local)
    g_string_append_printf (out, "    %s()\n",
                            cdpp_space_get_rules (self, cdpp_key_word (local, 0))->function);
  else
    g_string_append (
        out, "    fail(\"This cell is in no zone, and the space has no localTransition.\")\n");
}

/* What a cell does once, before its first evaluation. */
static char *
write_start (CdppSpace *self)
{
  GString *out = g_string_new (NULL);

  for (guint i = 0; self->is_inertial && i < self->visible->len; i++) {
    const CdppValue *value = self->visible->pdata[i];

    g_string_append_printf (out, "      %s = %s\n", value->accepted, value->name);
  }
  for (guint i = 0; i < self->output_links->len; i++) {
    const CdppLink *link = &g_array_index (self->output_links, CdppLink, i);

    if (carries_value (link))
      g_string_append_printf (out, "      if %s { send %s(%s) }\n",
                              cdpp_write_cell_test (self, &link->place, &link->place), link->port,
                              self->value->name);
  }
  return g_string_free (out, FALSE);
}

static void
write_rule_block (CdppSpace *self, GString *out)
{
  g_autofree char *start = write_start (self);
  const CdppInput *inputs = (const CdppInput *) self->inputs->data;
  gboolean is_plain = !*start && self->inputs->len == 0;
  const char *evaluate =
      is_plain ? NULL : cdpp_claim_name (self->translation, self->taken, "evaluate");

  g_string_append_printf (out, is_plain ? "\n  rule {\n" : "\n  fn %s() {\n", evaluate);
  write_choice_of_rules (self, out);
  g_string_append (out, "  }\n");
  if (is_plain)
    return;
  if (*start)
    g_string_append_printf (
        out,
        "\n  state started: bool\n  rule {\n    if not started {\n      started = true\n%s    }\n",
        start);
  else
    g_string_append (out, "\n  rule {\n");
  if (self->is_inertial)
    g_string_append (out, "    if due <= now { due = inf }\n");
  for (guint i = 0; i < self->inputs->len; i++)
    g_string_append_printf (out, "    if %s != -inf { %s = %s }\n", inputs[i].arrived,
                            inputs[i].last, inputs[i].arrived);
  g_string_append_printf (out, "    %s()\n", evaluate);
  for (guint i = 0; i < self->inputs->len; i++)
    g_string_append_printf (out, "    %s = -inf\n", inputs[i].arrived);
  if (self->is_inertial) {
    g_string_append (out, "    if due < inf {\n");
    for (guint i = 0; i < self->visible->len; i++) {
      const CdppValue *value = self->visible->pdata[i];

      g_string_append_printf (out, "      %s = %s\n      publish %s\n", value->name,
                              value->accepted, value->name);
    }
    g_string_append (out, "      sigma = due - now\n    }\n");
  }
  g_string_append (out, "  }\n");
}

void
cdpp_write_space (CdppSpace *self, const char *type_name)
{
  GString *out = self->translation->out;

  g_string_append_printf (out, "\nspace %s {\n", type_name);
  write_shape (self, out);
  write_values (self, out);
  write_ports (self, out);
  if (self->is_inertial)
    write_inertia (self, out);
  for (guint i = 0; i < self->rule_sets->len; i++)
    cdpp_write_rule_set (self, self->rule_sets->pdata[i], out);
  g_string_append_printf (out, "%s%s", self->helpers->len ? "\n" : "", self->helpers->str);
  write_rule_block (self, out);
  g_string_append (out, "}\n");
}
