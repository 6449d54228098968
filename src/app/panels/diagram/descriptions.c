#include "app/panels/diagram/descriptions.h"

#include "app/widgets/tooltips.h"
#include "draw/diagram/box-state.h"
#include "draw/diagram/message-labels.h"
#include "history/history.h"

#include <glib/gi18n.h>

static const ImmDiagnostic *
find_problem (const ImmBox *box, const ImmLook *look)
{
  return look->problems != NULL ? g_hash_table_lookup (look->problems, box->key) : NULL;
}

/* Takes the words. */
static char *
add_origin (char *words, const ImmModel *base)
{
  g_autofree char *taken = words;

  /* Translators: a part of a diagram, and a model. */
  return base != NULL ? g_strdup_printf (_ ("%s, inherited from %s"), words, base->name)
                      : g_steal_pointer (&taken);
}

char *
imm_describe_box (const ImmBox *box, const ImmLook *look)
{
  if (box->kind != IMM_BOX_COMPONENT)
    return add_origin (imm_describe_pin (box->pins), box->inherited_from);

  const ImmFrameComponent *state = imm_box_get_state (box, look->frame).atomic;
  const ImmDiagnostic *problem = find_problem (box, look);
  g_autofree char *title =
      add_origin (g_strdup_printf ("%s: %s", box->name, box->type), box->inherited_from);
  GString *words = g_string_new (title);
  if (box->is_replacement)
    g_string_append_printf (words, ", %s", _ ("a replacement"));
  if (state != NULL) {
    g_autofree char *sigma =
        imm_time_format (imm_frame_get_time_left (look->frame, state), look->frame->resolution);
    g_string_append (words, ", ");
    g_string_append_printf (
        words, state->imminent ? _ ("phase %s, σ = %s, imminent") : _ ("phase %s, σ = %s"),
        imm_trace_phase_name (state->instance, state->phase), sigma);
  }
  if (imm_instance_is_absent (box->instance, look->frame))
    g_string_append_printf (words, ", %s", _ ("absent"));
  if (box->is_flipped)
    g_string_append_printf (words, ", %s", _ ("flipped"));
  if (box->n_hidden_pins > 0)
    g_string_append_printf (
        g_string_append (words, ", "),
        ngettext ("%u unused port hidden", "%u unused ports hidden", box->n_hidden_pins),
        box->n_hidden_pins);
  if (problem != NULL)
    g_string_append_printf (words, "\n%s", problem->message);
  return g_string_free (words, FALSE);
}

static const char *
describe_wire_kind (ImmCouplingKind kind)
{
  return kind == IMM_COUPLING_INTERNAL          ? _ ("internal coupling")
         : kind == IMM_COUPLING_EXTERNAL_OUTPUT ? _ ("external output coupling")
                                                : _ ("external input coupling");
}

char *
imm_describe_wire (const ImmWire *wire, const ImmLook *look)
{
  g_autofree char *source = imm_pin_spell (wire->source);
  g_autofree char *target = imm_pin_spell (wire->target);
  GString *words = g_string_new (NULL);

  g_string_printf (words, "%s → %s, %s", source, target, describe_wire_kind (wire->kind));
  for (guint i = 0; wire->clauses != NULL && wire->clauses[i] != NULL; i++)
    g_string_append_printf (words, ", %s", wire->clauses[i]);
  if (imm_wire_is_absent (wire, look->frame))
    g_string_append_printf (words, ", %s", _ ("absent"));
  if (wire->is_routed)
    g_string_append_printf (words, ", %s", _ ("routed by hand"));
  return add_origin (g_string_free (words, FALSE), wire->inherited_from);
}

char *
imm_describe_annotation (const ImmAnnotation *annotation)
{
  return add_origin (g_strdup_printf (annotation->kind == IMM_ANNOTATION_NOTE    ? _ ("Note: %s")
                                      : annotation->kind == IMM_ANNOTATION_FRAME ? _ ("Frame: %s")
                                                                                 : _ ("Title: %s"),
                                      annotation->text),
                     annotation->inherited_from);
}

char *
imm_describe_pin (const ImmPin *pin)
{
  g_autofree char *name = imm_pin_spell (pin);
  gboolean is_input = pin->is_source == (pin->box->kind != IMM_BOX_COMPONENT);

  if (pin->type->kind == IMM_TYPE_NONE)
    return g_strdup_printf (is_input ? _ ("%s, signal input") : _ ("%s, signal output"), name);
  return g_strdup_printf (is_input ? _ ("%s, input of %s") : _ ("%s, output of %s"), name,
                          pin->type->name);
}

static const ImmTravel *
find_travel (const ImmDiagram *diagram, const ImmLook *look, ImmPoint point)
{
  g_autoptr (GArray) labels = look->travels != NULL
                                  ? imm_message_labels_new (diagram, look->travels, look->progress)
                                  : NULL;

  for (guint i = 0; labels != NULL && i < labels->len; i++) {
    const ImmMessageLabel *label = &g_array_index (labels, ImmMessageLabel, i);

    if (imm_rect_contains (
            label->rect.width > 0
                ? label->rect
                : imm_rect_grow (imm_rect_around (label->anchor, label->anchor), 6, 6),
            point))
      return look->travels->pdata[i];
  }
  return NULL;
}

char *
imm_describe_point (const ImmDiagram *diagram, const ImmLook *look, ImmPoint point, double reach)
{
  const ImmTravel *travel = find_travel (diagram, look, point);
  const ImmPin *pin = imm_diagram_pick_pin (diagram, point, reach);
  const ImmWire *wire = imm_diagram_pick_wire (diagram, point, reach);
  const ImmBox *box = imm_diagram_pick_box (diagram, point);

  if (travel != NULL)
    return g_strdup (travel->values->str);
  if (pin != NULL)
    return imm_describe_pin (pin);
  if (wire != NULL)
    return imm_describe_wire (wire, look);
  if (box == NULL)
    return NULL;

  ImmBoxState state = imm_box_get_state (box, look->frame);
  char *part = imm_box_state_describe_point (&state, diagram, point);
  /* A pointer that rests on a box should not hide the run. */
  if (part != NULL ||
      (point.y > box->rect.y + IMM_BOX_HEADER / 2.0 && find_problem (box, look) == NULL))
    return part;

  g_autofree char *words = imm_describe_box (box, look);
  g_autofree char *about = box->kind == IMM_BOX_COMPONENT && find_problem (box, look) == NULL
                               ? imm_quote_code (box->instance->model->description)
                               : NULL;
  return g_strjoin ("\n\n", words, about, NULL);
}
