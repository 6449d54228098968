#include "study/explore/branches.h"

#include "study/explore/state-store.h"
#include "study/explore/value-code.h"

typedef struct {
  gint64 outcome;
  gint64 following; /* the next outcome, or the same if it is the last */
  guint64 serial;   /* new for each outcome that is taken up */
  gboolean is_tie;
} Choice;

/* How far the play had come that first met a state. */
typedef struct {
  guint n_made;
  guint64 serial; /* of the last of those choices */
} Meeting;

struct ImmBranches {
  Choice choices[IMM_MOST_CHOICES];
  guint n_made;
  guint n_repeated;
  guint64 serial;
  ImmStateStore *met; /* NULL while there are none */
  GArray *meetings;   /* Meeting, for each of those */
};

ImmBranches *
imm_branches_new (void)
{
  ImmBranches *self = g_new0 (ImmBranches, 1);

  self->meetings = g_array_new (FALSE, FALSE, sizeof (Meeting));
  return self;
}

void
imm_branches_free (ImmBranches *self)
{
  imm_branches_reset (self);
  g_array_unref (self->meetings);
  g_free (self);
}

void
imm_branches_reset (ImmBranches *self)
{
  self->n_made = self->n_repeated = 0;
  if (self->met)
    g_array_set_size (self->meetings, 0);
  g_clear_pointer (&self->met, imm_state_store_free);
}

gboolean
imm_branches_advance (ImmBranches *self)
{
  for (self->n_repeated = self->n_made; self->n_repeated > 0; self->n_repeated--) {
    Choice *last = &self->choices[self->n_repeated - 1];

    if (last->following != last->outcome) {
      last->outcome = last->following;
      last->serial = ++self->serial;
      break;
    }
  }
  self->n_made = 0;
  return self->n_repeated > 0;
}

static gint64
find_following (const ImmDraw *outcomes, gint64 outcome)
{
  for (gint64 next = outcome; next < outcomes->high;)
    if (imm_draw_can_give (outcomes, ++next))
      return next;
  return outcome;
}

gint64
imm_branches_choose (ImmBranches *self, const ImmDraw *outcomes, gboolean is_tie)
{
  Choice *choice = &self->choices[self->n_made++];

  if (self->n_made > self->n_repeated) {
    *choice = (Choice){ .outcome = outcomes->low, .serial = ++self->serial, .is_tie = is_tie };
    if (!imm_draw_can_give (outcomes, choice->outcome))
      choice->outcome = find_following (outcomes, choice->outcome);
  }
  if (self->n_made >= self->n_repeated)
    choice->following = find_following (outcomes, choice->outcome);
  return choice->outcome;
}

guint
imm_branches_count (const ImmBranches *self)
{
  return self->n_made;
}

gboolean
imm_branches_are_new (const ImmBranches *self)
{
  return self->n_made >= self->n_repeated;
}

ImmVisit
imm_branches_visit (ImmBranches *self, GString *state, guint n_outer, guint *n_ties)
{
  Meeting meeting = { self->n_made, self->choices[self->n_made - 1].serial };
  guint32 number;

  imm_code_put_number (state, n_outer > 0 ? self->choices[n_outer - 1].serial : 0);
  if (!self->met)
    self->met = imm_state_store_new ();
  number = imm_state_store_add (self->met, state, IMM_NO_STATE);
  if (number == self->meetings->len) {
    g_array_append_val (self->meetings, meeting);
    return IMM_VISIT_FIRST;
  }
  meeting = g_array_index (self->meetings, Meeting, number);
  if (meeting.n_made > self->n_made || self->choices[meeting.n_made - 1].serial != meeting.serial)
    return IMM_VISIT_KNOWN;
  *n_ties = self->n_made - meeting.n_made;
  for (guint i = meeting.n_made; i < self->n_made; i++)
    *n_ties = self->choices[i].is_tie ? *n_ties : 0;
  return IMM_VISIT_LOOP;
}

guint64
imm_branches_measure (const ImmBranches *self)
{
  return self->met ? imm_state_store_measure (self->met) + self->meetings->len * sizeof (Meeting)
                   : 0;
}
