/* The items that suit a variable, a port or a parameter, so that a dashboard can be made from
 * menus. */
#pragma once

#include "build/tree.h"
#include "lang/dashboard.h"

typedef struct {
  ImmItemKind kind;
  char *label;          /* for a menu: "Plot Its Length" */
  char *line;           /* of the dashboard */
  char **subjects;      /* the expressions in that line */
  gboolean is_port;     /* an x-y plot cannot show it */
  gboolean needs_value; /* the line has only an example of one */
} ImmOffer;

/* The ImmOffer for a member of a component, the most fitting first. A member is a name, perhaps
 * with a field or a cell: "waiting", "phase", "out.size", "u[3, 4]". */
GPtrArray *imm_offers_list (const ImmInstance *instance, const char *member);

/* Of each sort of member, only so many are listed. */
#define IMM_MOST_OFFERED 40

/* Those of its members that have offers: what its face shows, then variables, phase, parameters and
 * ports. */
char **imm_offers_list_members (const ImmInstance *instance);
/* The ImmInstance whose members are worth listing, outermost first: of an array only the first. */
GPtrArray *imm_offers_list_components (const ImmTree *tree, guint limit);

/* The one member of its own component that an item of a face shows, or NULL. */
const char *imm_offers_find_member (const ImmItem *item);
/* "p[2].waiting", or for the root "waiting". */
char *imm_offers_name_member (const ImmInstance *instance, const char *member);

/* The colour that a space variable's view gives a member; empty if it names none. */
const char *imm_offers_get_member_color (const ImmVariable *variable, guint member);

/* Ends and a step for a slider that is to start at that value. */
typedef struct {
  double low;
  double high;
  double by;
} ImmSliderRange;

ImmSliderRange imm_slider_range_suggest (double value, gboolean is_whole);
