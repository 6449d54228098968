#include "app/panels/atomic/transition-card.h"

#include "app/editors/apply-edit.h"
#include "app/panels/atomic/code-field.h"
#include "app/panels/atomic/new-names.h"
#include "app/panels/atomic/snippets.h"
#include "config.h"

#include <glib/gi18n.h>

struct _ImmTransitionCard {
  GtkBox parent_instance;
  GtkLabel *title;
  GtkButton *confirm;
  GtkDropDown *from;
  GtkDropDown *to;
  GtkDropDown *trigger; /* the timeout, the inputs, and then a new one */
  GtkWidget *new_port;
  GtkEditable *port_name;
  GtkEditable *port_type;
  ImmCodeField *after;
  ImmCodeField *guard;
  ImmCodeField *chance;
  ImmCodeField *outputs;
  ImmCodeField *actions;
  ImmCodeField *stay;
  GtkMenuButton *output_picker;
  GtkMenuButton *action_picker;
  GtkCheckButton *keep;
  GtkLabel *note;
  GtkLabel *refusal;
  ImmNewNames *names;

  ImmWorkbench *workbench;
  ImmProgram *program;
  const ImmModel *model; /* NULL until it is filled in, and when it goes */
  gboolean is_new;
  gboolean was_timed;
  ImmLabelPart chosen;
  ImmDrawnEdge edge;
  ImmDrawnTransition old;
};

G_DEFINE_FINAL_TYPE (ImmTransitionCard, imm_transition_card, GTK_TYPE_BOX)

static const char *
get_phase (ImmTransitionCard *self, GtkDropDown *choice)
{
  return self->model->atomic.phases->members[gtk_drop_down_get_selected (choice)];
}

static gboolean
is_timed (ImmTransitionCard *self)
{
  return gtk_drop_down_get_selected (self->trigger) == 0;
}

/* NULL for the timeout, and for a new port. */
static const ImmPort *
get_input (ImmTransitionCard *self)
{
  guint selected = gtk_drop_down_get_selected (self->trigger);

  return selected > 0 && selected <= self->model->n_inputs ? &self->model->inputs[selected - 1]
                                                           : NULL;
}

static const char *
name_input (ImmTransitionCard *self)
{
  const char *typed = imm_entry_intern_text (self->port_name);

  if (is_timed (self))
    return NULL;
  return get_input (self) != NULL ? get_input (self)->name : typed != NULL ? typed : "";
}

/* Fills `declared`, which the result borrows. */
static ImmDrawnTransition
read_fields (ImmTransitionCard *self, GArray *declared)
{
  ImmMember port = { IMM_MEMBER_INPUT, name_input (self), imm_entry_intern_text (self->port_type),
                     NULL };

  if (gtk_widget_get_visible (self->new_port))
    g_array_append_val (declared, port);
  imm_new_names_list (self->names, declared);
  return (ImmDrawnTransition){
    .from = g_strdup (get_phase (self, self->from)),
    .to = g_strdup (get_phase (self, self->to)),
    .input = g_strdup (port.name),
    .guard = imm_code_field_dup_text (self->guard),
    .chance = imm_code_field_dup_text (self->chance),
    .actions = imm_code_field_dup_text (self->actions),
    .stay = imm_code_field_dup_text (self->stay),
    .keeps_time = !is_timed (self) && gtk_check_button_get_active (self->keep),
    .after = imm_code_field_dup_text (self->after),
    .outputs = imm_code_field_dup_text (self->outputs),
    .declared = (const ImmMember *) (gconstpointer) declared->data,
    .n_declared = declared->len,
  };
}

static void
finish (ImmTransitionCard *self)
{
  g_signal_emit_by_name (self, "done");
}

static gboolean
answers_input (ImmTransitionCard *self)
{
  g_autofree char *outputs = imm_code_field_dup_text (self->outputs);

  return !is_timed (self) && outputs != NULL;
}

/* The outputs of an answer are those of a timed transition. */
static GArray *
suggest_members (ImmTransitionCard *self, const ImmDrawnEdge *edge,
                 const ImmDrawnTransition *transition)
{
  GArray *offers =
      imm_drawn_transition_suggest_members (self->program, self->model, edge, transition);
  char no_time[] = "0";
  char never[] = "false";
  ImmDrawnTransition answer = { .from = transition->from,
                                .to = transition->to,
                                .guard = never,
                                .stay = transition->stay,
                                .after = no_time,
                                .outputs = transition->outputs,
                                .declared = transition->declared,
                                .n_declared = transition->n_declared };

  if (offers->len > 0 || !answers_input (self))
    return offers;
  g_array_unref (offers);
  return imm_drawn_transition_suggest_members (self->program, self->model, NULL, &answer);
}

/* Takes the offers away if the name is that of the input. */
static char *
explain_unknown_name (ImmTransitionCard *self, GArray *offers)
{
  const char *name = g_array_index (offers, ImmMember, 0).name;
  g_autofree char *value = answers_input (self)
                               ? imm_drawn_transition_name_value (self->model, name_input (self))
                               : NULL;

  if (g_strcmp0 (name, value) != 0)
    return g_strdup_printf (_ ("The model has no “%s” yet."), name);
  g_array_set_size (offers, 0);
  return g_strdup_printf (_ ("“%s” is gone by the time of the outputs and the next time. Keep it "
                             "in a variable under Actions, and use that."),
                          value);
}

/* Shows why the fields make no patch, or else applies it if asked to. */
static void
try_fields (ImmTransitionCard *self, gboolean applies)
{
  g_autoptr (GArray) declared = g_array_new (FALSE, FALSE, sizeof (ImmMember));
  g_auto (ImmDrawnTransition) transition = read_fields (self, declared);
  const ImmDrawnEdge *edge = self->is_new ? NULL : &self->edge;
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmPatch) patch =
      (answers_input (self) ? imm_edit_answer_input : imm_edit_change_transition) (
          self->program, self->model, edge, &transition, &error);
  g_autoptr (GArray) offers = patch == NULL ? suggest_members (self, edge, &transition)
                                            : g_array_new (FALSE, FALSE, sizeof (ImmMember));
  g_autofree char *unknown = offers->len > 0 ? explain_unknown_name (self, offers) : NULL;

  gtk_label_set_text (self->refusal, unknown != NULL ? unknown
                                     : error != NULL ? error->message
                                                     : "");
  gtk_widget_set_visible (GTK_WIDGET (self->refusal), patch == NULL);
  imm_new_names_offer (self->names, offers);
  if (patch == NULL || !applies)
    return;

  g_autoptr (ImmWorkbench) workbench = g_object_ref (self->workbench);
  finish (self);
  if (patch->replacements->len > 0)
    imm_apply_or_report (workbench, patch, NULL);
}

static void
confirm (ImmTransitionCard *self)
{
  try_fields (self, TRUE);
}

static void
cancel (GtkWidget *self, const char *action, GVariant *parameter)
{
  finish (IMM_TRANSITION_CARD (self));
}

static void
pick (GtkWidget *widget, const char *action, GVariant *statement)
{
  ImmTransitionCard *self = IMM_TRANSITION_CARD (widget);
  const char *start, *middle, *end;

  g_variant_get (statement, "(&s&s&s)", &start, &middle, &end);
  imm_code_field_add_line (g_str_has_suffix (action, "output") ? self->outputs : self->actions,
                           start, middle, end);
}

static void
set_contexts (ImmTransitionCard *self, const char *value, const char *index)
{
  g_autofree char *member = index != NULL ? g_strdup_printf ("[%s]", index) : g_strdup ("");
  g_autofree char *block =
      is_timed (self) ? g_strdup ("internal {")
      : value != NULL
          ? g_strdup_printf ("external { on %s%s(%s) {", name_input (self), member, value)
          : g_strdup_printf ("external { on %s%s {", name_input (self), member);
  g_autofree char *statement =
      g_strdup_printf ("atomic %s {\n%s\n", self->model->node->name, block);
  g_autofree char *expression = g_strconcat (statement, "if ", NULL);
  g_autofree char *output = g_strdup_printf ("atomic %s {\noutput {\n", self->model->node->name);
  ImmCodeField *expressions[] = { self->after, self->guard, self->chance, self->stay };

  for (guint i = 0; i < G_N_ELEMENTS (expressions); i++)
    imm_code_field_set_context (expressions[i], expression);
  imm_code_field_set_context (self->actions, statement);
  imm_code_field_set_context (self->outputs, output);
}

static char *
make_note (ImmTransitionCard *self, const char *value, const char *index)
{
  g_autofree char *chance = imm_code_field_dup_text (self->chance);

  if (answers_input (self)) {
    g_autofree char *phase = imm_model_name_answering_phase (self->model);

    return g_strdup_printf (
        _ ("In DEVS a model sends only when its time is up. So the input will lead "
           "to a new phase, “%s”, whose time is 0, and that sends."),
        phase);
  }
  if (self->old.is_inherited)
    return g_strdup (_ ("It is inherited. A change overrides it in this model."));
  if (self->old.target_is_fixed || self->old.actions_are_fixed || self->old.outputs_are_fixed)
    return g_strdup (_ ("The parts that are left out here can be changed in the code."));
  if (is_timed (self))
    return g_strdup (chance != NULL ? _ ("The outputs are sent before chance decides.") : NULL);
  if (value != NULL && index != NULL)
    return g_strdup_printf (_ ("The input is called “%s”, and its member “%s”."), value, index);
  if (value != NULL || index != NULL)
    return g_strdup_printf (value != NULL ? _ ("The input is called “%s”.")
                                          : _ ("The member is called “%s”."),
                            value != NULL ? value : index);
  return NULL;
}

static void
update (ImmTransitionCard *self)
{
  if (self->model == NULL)
    return;

  const ImmPort *input = get_input (self);
  gboolean timed = is_timed (self);
  gboolean has_value = input != NULL ? input->type != &imm_type_none
                                     : !timed && imm_entry_intern_text (self->port_type) != NULL;
  g_autofree char *value =
      has_value ? imm_drawn_transition_name_value (self->model, name_input (self)) : NULL;
  g_autofree char *index =
      input != NULL ? imm_drawn_transition_name_index (self->model, input->name) : NULL;
  g_autofree char *usual = imm_phase_copy_usual_time (self->model, get_phase (self, self->to));
  g_autofree char *stay =
      g_strdup_printf (_ ("as the phase has: %s"), usual != NULL ? usual : IMM_PHASE_FOREVER);
  g_autofree char *after = g_strdup_printf (_ ("time spent in %s"), get_phase (self, self->from));
  g_autofree char *note = make_note (self, value, index);
  g_autoptr (GMenuModel) actions = imm_action_menu_new (
      self->model, value, input != NULL ? input->type : NULL, "card.pick-action");
  gboolean can_move = !self->old.target_is_fixed;

  gtk_widget_set_visible (self->new_port, !timed && input == NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->after), timed);
  gtk_widget_set_sensitive (GTK_WIDGET (self->after), !self->old.after_is_fixed);
  gtk_widget_set_visible (GTK_WIDGET (self->guard), can_move);
  gtk_widget_set_visible (GTK_WIDGET (self->chance), can_move);
  gtk_widget_set_visible (GTK_WIDGET (self->outputs),
                          timed ? !self->old.outputs_are_fixed : can_move);
  gtk_widget_set_visible (GTK_WIDGET (self->actions), !self->old.actions_are_fixed);
  gtk_widget_set_visible (GTK_WIDGET (self->stay), can_move);
  gtk_widget_set_visible (GTK_WIDGET (self->keep), can_move && !timed);
  imm_code_field_set_placeholder (self->after, after);
  imm_code_field_set_placeholder (
      self->stay, !timed && gtk_check_button_get_active (self->keep) ? _ ("what remains") : stay);
  gtk_label_set_text (self->note, note != NULL ? note : "");
  gtk_widget_set_visible (GTK_WIDGET (self->note), note != NULL);
  gtk_menu_button_set_menu_model (self->action_picker, actions);
  set_contexts (self, value, index);
}

/* A new timed transition starts with what its phase sends, which is no answer to an input. */
static void
reset_outputs (ImmTransitionCard *self)
{
  g_auto (ImmDrawnTransition) fresh = imm_drawn_transition_read (
      self->model, &(ImmDrawnEdge){ .from = get_phase (self, self->from) });

  self->was_timed = is_timed (self);
  if (self->is_new)
    self->old.outputs_are_fixed = fresh.outputs_are_fixed;
  imm_code_field_set_text (self->outputs, !is_timed (self) ? NULL
                                          : self->is_new   ? fresh.outputs
                                                           : self->old.outputs);
}

/* An answer takes a phase of its own, which ends the remaining time. */
static void
on_outputs_changed (ImmTransitionCard *self)
{
  if (self->model != NULL && answers_input (self))
    gtk_check_button_set_active (self->keep, FALSE);
  update (self);
}

/* A new loop on an input mostly notes something, and lets the time run on. */
static void
on_shape_changed (ImmTransitionCard *self)
{
  if (self->model == NULL)
    return;

  g_autofree char *stay = imm_code_field_dup_text (self->stay);
  if (self->was_timed != is_timed (self))
    reset_outputs (self);
  if (self->is_new && stay == NULL && !answers_input (self))
    gtk_check_button_set_active (self->keep,
                                 get_phase (self, self->from) == get_phase (self, self->to));
  else if (g_strcmp0 (stay, self->old.stay) == 0 &&
           g_strcmp0 (get_phase (self, self->to), self->old.to) != 0)
    imm_code_field_set_text (self->stay, NULL);
  update (self);
}

/* The time belongs to the phase that is left. */
static void
on_source_changed (ImmTransitionCard *self)
{
  if (self->model == NULL)
    return;

  g_auto (ImmDrawnTransition) fresh = imm_drawn_transition_read (
      self->model, &(ImmDrawnEdge){ .from = get_phase (self, self->from) });
  imm_code_field_set_text (self->after, fresh.after);
  self->old.after_is_fixed = fresh.after_is_fixed;
  if (self->is_new && is_timed (self))
    reset_outputs (self);
  on_shape_changed (self);
}

static void
on_keep_toggled (ImmTransitionCard *self)
{
  if (gtk_check_button_get_active (self->keep))
    imm_code_field_set_text (self->stay, NULL);
  update (self);
}

static void
on_stay_changed (ImmTransitionCard *self)
{
  g_autofree char *stay = imm_code_field_dup_text (self->stay);

  if (stay != NULL)
    gtk_check_button_set_active (self->keep, FALSE);
}

void
imm_transition_card_start (ImmTransitionCard *self)
{
  ImmCodeField *fields[] = { [IMM_LABEL_GUARD] = self->guard,
                             [IMM_LABEL_OUTPUTS] = self->outputs,
                             [IMM_LABEL_CHANCE] = self->chance,
                             [IMM_LABEL_ACTIONS] = self->actions,
                             [IMM_LABEL_TIME] = self->stay };
  ImmCodeField *chosen = fields[self->chosen];

  if (chosen != NULL && gtk_widget_get_visible (GTK_WIDGET (chosen)))
    imm_code_field_start_typing (chosen, FALSE);
  else if (is_timed (self) && !self->old.after_is_fixed)
    imm_code_field_start_typing (self->after, TRUE);
  else if (self->is_new || self->old.target_is_fixed)
    gtk_widget_grab_focus (self->is_new ? GTK_WIDGET (self->trigger) : GTK_WIDGET (self->confirm));
  else
    imm_code_field_start_typing (self->guard, FALSE);
}

static void
imm_transition_card_dispose (GObject *object)
{
  IMM_TRANSITION_CARD (object)->model = NULL;
  G_OBJECT_CLASS (imm_transition_card_parent_class)->dispose (object);
}

static void
imm_transition_card_finalize (GObject *object)
{
  ImmTransitionCard *self = IMM_TRANSITION_CARD (object);

  imm_drawn_transition_clear (&self->old);
  imm_program_unref (self->program);
  g_object_unref (self->workbench);
  G_OBJECT_CLASS (imm_transition_card_parent_class)->finalize (object);
}

static void
imm_transition_card_class_init (ImmTransitionCardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_transition_card_dispose;
  G_OBJECT_CLASS (class)->finalize = imm_transition_card_finalize;
  g_signal_new ("done", IMM_TYPE_TRANSITION_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  g_type_ensure (IMM_TYPE_CODE_FIELD);
  g_type_ensure (IMM_TYPE_NEW_NAMES);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/atomic/transition-card.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, title);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, confirm);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, from);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, to);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, trigger);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, new_port);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, port_name);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, port_type);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, after);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, guard);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, chance);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, outputs);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, actions);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, stay);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, output_picker);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, action_picker);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, keep);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, note);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, refusal);
  gtk_widget_class_bind_template_child (widget_class, ImmTransitionCard, names);
  gtk_widget_class_bind_template_callback (widget_class, confirm);
  gtk_widget_class_bind_template_callback (widget_class, try_fields);
  gtk_widget_class_bind_template_callback (widget_class, update);
  gtk_widget_class_bind_template_callback (widget_class, on_shape_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_source_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_outputs_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_keep_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_stay_changed);
  gtk_widget_class_install_action (widget_class, "card.cancel", NULL, cancel);
  gtk_widget_class_install_action (widget_class, "card.pick-action", "(sss)", pick);
  gtk_widget_class_install_action (widget_class, "card.pick-output", "(sss)", pick);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "card.cancel", NULL);
}

static void
imm_transition_card_init (ImmTransitionCard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
set_choices (GtkDropDown *choice, GtkStringList *choices, int selected)
{
  gtk_drop_down_set_model (choice, G_LIST_MODEL (choices));
  gtk_drop_down_set_selected (choice, (guint) selected);
}

static void
fill_choices (ImmTransitionCard *self, const ImmModel *model, const ImmPhaseEdge *shape)
{
  g_autoptr (GtkStringList) phases = gtk_string_list_new (NULL);
  g_autoptr (GtkStringList) triggers =
      gtk_string_list_new ((const char *[]){ _ ("Its time is up"), NULL });
  g_autoptr (GMenuModel) outputs = imm_output_menu_new (model, "card.pick-output");
  gboolean can_leave =
      !self->old.actions_are_fixed && !self->old.outputs_are_fixed && !self->old.is_inherited;

  for (guint i = 0; i < model->atomic.phases->n_members; i++)
    gtk_string_list_append (phases, model->atomic.phases->members[i]);
  for (guint i = 0; i < model->n_inputs; i++)
    gtk_string_list_take (triggers, g_strdup_printf (_ ("Input at %s"), model->inputs[i].name));
  gtk_string_list_append (triggers, _ ("Input at a new port"));
  set_choices (self->from, phases, shape->from);
  set_choices (self->to, phases, shape->to);
  set_choices (self->trigger, triggers, shape->input + 1);
  gtk_menu_button_set_menu_model (self->output_picker, outputs);
  gtk_widget_set_sensitive (GTK_WIDGET (self->from), can_leave);
  gtk_widget_set_sensitive (GTK_WIDGET (self->trigger), can_leave);
  gtk_widget_set_sensitive (GTK_WIDGET (self->to), !self->old.target_is_fixed);
}

static void
fill_fields (ImmTransitionCard *self)
{
  const struct {
    ImmCodeField *field;
    const char *label;
    const char *placeholder;
    const char *text;
  } fields[] = {
    { self->after, _ ("After"), "", self->old.after },
    { self->guard, _ ("Only if"), _ ("always"), self->old.guard },
    { self->chance, _ ("Chance"), _ ("certain; or from 0 to 1"), self->old.chance },
    { self->outputs, _ ("Outputs"), _ ("such as send out(1)"), self->old.outputs },
    { self->actions, _ ("Actions"), _ ("such as count += 1"), self->old.actions },
    { self->stay, _ ("Next time"), "", self->old.stay },
  };

  for (guint i = 0; i < G_N_ELEMENTS (fields); i++) {
    imm_code_field_attach (fields[i].field, self->workbench->document, fields[i].label);
    imm_code_field_set_placeholder (fields[i].field, fields[i].placeholder);
    imm_code_field_set_text (fields[i].field, fields[i].text);
    g_signal_connect_swapped (fields[i].field, "activate", G_CALLBACK (confirm), self);
  }
  gtk_check_button_set_active (self->keep, self->old.keeps_time);
}

static GtkWidget *
create (ImmWorkbench *workbench, const ImmProgram *program, const ImmModel *model,
        const ImmPhaseEdge *shape, const ImmDrawnEdge *edge)
{
  ImmTransitionCard *self = g_object_new (IMM_TYPE_TRANSITION_CARD, NULL);

  self->workbench = g_object_ref (workbench);
  self->program = imm_program_ref (program);
  self->is_new = edge == NULL;
  if (edge != NULL) {
    self->edge = *edge;
    self->old = imm_drawn_transition_read (model, edge);
  }
  gtk_label_set_text (self->title, self->is_new ? _ ("New Transition") : _ ("Transition"));
  gtk_button_set_label (self->confirm, self->is_new             ? _ ("Add")
                                       : self->old.is_inherited ? _ ("Override")
                                                                : _ ("Apply"));
  fill_choices (self, model, shape);
  fill_fields (self);
  self->model = model;
  self->was_timed = is_timed (self);
  on_source_changed (self);
  return GTK_WIDGET (self);
}

/* A phase that already times out most likely wants an input next. */
GtkWidget *
imm_transition_card_new (ImmWorkbench *workbench, const ImmProgram *program,
                         const ImmPhaseGraph *graph, int from, int to)
{
  ImmPhaseEdge shape = { .from = from, .to = to, .input = -1 };

  if (graph->model->n_inputs > 0 && (from == 0 || imm_phase_graph_count_timeouts (graph, from) > 0))
    shape.input = 0;
  return create (workbench, program, graph->model, &shape, NULL);
}

GtkWidget *
imm_transition_card_new_for_edge (ImmWorkbench *workbench, const ImmProgram *program,
                                  const ImmPhaseGraph *graph, int edge, ImmLabelPart part)
{
  ImmDrawnEdge drawn = imm_phase_graph_get_drawn_edge (graph, edge);
  GtkWidget *card =
      create (workbench, program, graph->model, imm_phase_graph_get_edge (graph, edge), &drawn);

  IMM_TRANSITION_CARD (card)->chosen = part;
  return card;
}
