/* Finds ways for the arrows, and places for their labels, among bubbles that stay where they are.
 * Each arrow in turn tries a few shapes, and takes the one that is least in the way of the rest. */
#include "draw/phase-graph/layout.h"

#include <math.h>

#define HEAD_ROOM 9.0
#define LOOP_WIDTH 30.0
#define LOOP_HEIGHT 36.0
#define START_LENGTH 38.0
#define N_DIRECTIONS 12 /* of a loop or a start */
#define N_POINTS 20     /* along an arrow */
#define CLEARANCE 14.0  /* between arrows */
#define RIVAL_GAP 28.0  /* between arrows that share a bend */
#define CROWD 40        /* arrows, from which on they do not avoid each other */
#define MAX_PUSHES 400

/* What each fault costs, in pixels of bending. */
#define COST_OF_OVERLAP 1e5
#define COST_THROUGH_BUBBLE 900.0 /* these three for each point of the arrow */
#define COST_THROUGH_LABEL 120.0
#define COST_NEAR_ARROW 35.0
#define COST_OF_PUSH 4.0 /* for each pixel between a label and its arrow */

typedef struct {
  ImmFigurePoint curve[4];
  ImmFigurePoint tip;
  ImmFigurePoint points[N_POINTS];
  ImmFigureBox label; /* without a width if there is none */
  double cost;
} Route;

typedef struct {
  ImmPhaseFigure *figure;
  Route *routes; /* per arrow */
  guint n_routed;
  guint current;
  gboolean is_crowded;
  Route best;
} Router;

static gboolean
overlap (ImmFigureBox a, ImmFigureBox b)
{
  return a.width > 0 && b.width > 0 &&
         fabs (a.x - b.x) < (a.width + b.width) / 2 + 2 * IMM_LABEL_PADDING &&
         fabs (a.y - b.y) < (a.height + b.height) / 2 + IMM_LABEL_PADDING;
}

static gboolean
is_in_box (ImmFigurePoint point, ImmFigureBox box)
{
  return box.width > 0 && fabs (point.x - box.x) < box.width / 2 + 2 &&
         fabs (point.y - box.y) < box.height / 2 + 2;
}

static ImmFigureBox
get_remark (const ImmPhaseFigure *figure, guint index)
{
  return g_array_index (figure->remarks, ImmFigureRow, index).box;
}

static gboolean
is_taken (const Router *self, ImmFigureBox label)
{
  for (guint i = 0; i < self->figure->graph->phases->len; i++)
    if (overlap (label, self->figure->bubbles[i]))
      return TRUE;
  for (guint i = 0; i < self->figure->remarks->len; i++)
    if (overlap (label, get_remark (self->figure, i)))
      return TRUE;
  for (guint i = 0; i < self->n_routed; i++)
    if (i != self->current && overlap (label, self->routes[i].label))
      return TRUE;
  return FALSE;
}

static guint
count_points_in (const Route *route, ImmFigureBox box)
{
  guint count = 0;

  for (guint i = 0; i < N_POINTS; i++)
    count += is_in_box (route->points[i], box);
  return count;
}

static guint
count_near_points (const Route *a, const Route *b)
{
  guint count = 0;

  for (guint i = 0; i < N_POINTS; i++)
    count += count_points_in (b, (ImmFigureBox){ a->points[i].x, a->points[i].y, 2 * CLEARANCE,
                                                 2 * CLEARANCE }) > 0;
  return count;
}

static double
rate_curve (const Router *self, const Route *route)
{
  const ImmPhaseFigure *figure = self->figure;
  const ImmPhaseEdge *edge = imm_phase_figure_get_first_edge (figure, self->current);
  double cost = 0;

  for (int i = 0; i < (int) figure->graph->phases->len; i++)
    if (i != edge->from && i != edge->to)
      cost += COST_THROUGH_BUBBLE * count_points_in (route, figure->bubbles[i]);
  for (guint i = 0; !self->is_crowded && i < figure->remarks->len; i++)
    cost += COST_THROUGH_LABEL * count_points_in (route, get_remark (figure, i));
  for (guint i = 0; !self->is_crowded && i < self->n_routed; i++)
    if (i != self->current)
      cost += COST_THROUGH_LABEL * count_points_in (route, self->routes[i].label) +
              COST_NEAR_ARROW * count_near_points (route, &self->routes[i]);
  return cost;
}

static double
rate_label (const Router *self, const Route *route)
{
  double cost = COST_THROUGH_LABEL * count_points_in (route, route->label);

  if (is_taken (self, route->label))
    return COST_OF_OVERLAP;
  for (guint i = 0; !self->is_crowded && i < self->n_routed; i++)
    if (i != self->current)
      cost += COST_THROUGH_LABEL * count_points_in (&self->routes[i], route->label);
  return cost;
}

static ImmFigurePoint
follow (const Route *route, double along)
{
  ImmFigureArrow arrow = { .curve = { route->curve[0], route->curve[1], route->curve[2],
                                      route->curve[3] } };

  return imm_figure_arrow_follow (&arrow, along);
}

/* Beside the point, in a direction of length 1. */
static ImmFigureBox
put_beside (ImmFigureBox label, ImmFigurePoint point, ImmFigurePoint side, double push)
{
  double across = fabs (side.x) * label.width / 2 + fabs (side.y) * label.height / 2;

  label.x = point.x + side.x * (across + IMM_LABEL_PADDING + push);
  label.y = point.y + side.y * (across + IMM_LABEL_PADDING + push);
  return label;
}

static void
try_label (Router *self, Route route, ImmFigureBox label, double cost)
{
  route.label = label;
  route.cost += cost;
  if (route.cost < self->best.cost && label.width > 0)
    route.cost += rate_label (self, &route);
  if (route.cost < self->best.cost)
    self->best = route;
}

static ImmFigureBox
measure_label (const Router *self)
{
  return imm_figure_arrow_measure_label (imm_phase_figure_get_arrow (self->figure, self->current));
}

/* FALSE if it cannot be the best, wherever its label goes. */
static gboolean
rate (const Router *self, Route *route)
{
  for (guint i = 0; i < N_POINTS; i++)
    route->points[i] = follow (route, (double) i / (N_POINTS - 1));
  if (route->cost < self->best.cost)
    route->cost += rate_curve (self, route);
  return route->cost < self->best.cost;
}

/* The angle is clockwise from the top. */
static ImmFigurePoint
go_out (ImmFigureBox bubble, double angle, double distance)
{
  double across = sin (angle), up = cos (angle);
  double reach = distance + 1 / hypot (2 * across / bubble.width, 2 * up / bubble.height);

  return (ImmFigurePoint){ bubble.x + across * reach, bubble.y - up * reach };
}

static double
get_angle (ImmFigureBox from, ImmFigurePoint to)
{
  return atan2 (to.x - from.x, from.y - to.y);
}

/* A loop, or the start. */
static void
try_direction (Router *self, const ImmPhaseEdge *edge, double angle, double cost)
{
  ImmFigureBox bubble = self->figure->bubbles[edge->to];
  ImmFigurePoint rim = go_out (bubble, angle, 0);
  double spread = 0.35 * LOOP_WIDTH / hypot (rim.x - bubble.x, rim.y - bubble.y);
  ImmFigurePoint side = { sin (angle), -cos (angle) };
  Route route = { .cost = cost };

  if (edge->from < 0) {
    for (guint i = 0; i < 4; i++)
      route.curve[i] = go_out (bubble, angle, START_LENGTH - (START_LENGTH - HEAD_ROOM) * i / 3);
    route.tip = rim;
  } else {
    route.curve[0] = go_out (bubble, angle - spread, 0);
    route.curve[1] = go_out (bubble, angle - 1.4 * spread, LOOP_HEIGHT);
    route.curve[2] = go_out (bubble, angle + 1.4 * spread, LOOP_HEIGHT);
    route.curve[3] = go_out (bubble, angle + 1.1 * spread, HEAD_ROOM);
    route.tip = go_out (bubble, angle + spread, 0);
  }
  if (!rate (self, &route))
    return;

  ImmFigureBox label = measure_label (self);
  ImmFigurePoint far = follow (&route, edge->from < 0 ? 0 : 0.5);
  /* The line from the bubble through the far point meets the label's edge. */
  double reach =
      MIN (label.width / MAX (1e-9, fabs (side.x)), label.height / MAX (1e-9, fabs (side.y))) / 2;
  for (int push = 0; push <= 24; push += 12) {
    label.x = far.x + side.x * (reach + 1.5 * IMM_LABEL_PADDING + push);
    label.y = far.y + side.y * (reach + 1.5 * IMM_LABEL_PADDING + push);
    try_label (self, route, label, COST_OF_PUSH * push);
  }
  for (int up = -1; up <= 1 && edge->from < 0; up += 2) {
    ImmFigurePoint before = { far.x + side.x * (label.width - START_LENGTH) / 2, far.y };

    try_label (self, route, put_beside (label, before, (ImmFigurePoint){ 0, up }, 2), -5);
  }
}

/* An arc whose middle is `bend` away from the point halfway between the bubbles. */
static void
try_bend (Router *self, const ImmPhaseEdge *edge, ImmFigurePoint bend, double cost)
{
  static const double stops[] = { 0.5, 0.35, 0.65, 0.2, 0.8 };
  ImmFigureBox from = self->figure->bubbles[edge->from], to = self->figure->bubbles[edge->to];
  ImmFigurePoint middle = { (from.x + to.x) / 2 + bend.x, (from.y + to.y) / 2 + bend.y };
  ImmFigurePoint aim = { middle.x + bend.x / 2, middle.y + bend.y / 2 };
  ImmFigurePoint start = go_out (from, get_angle (from, aim), 0);
  ImmFigurePoint tip = go_out (to, get_angle (to, aim), 0);
  ImmFigurePoint pull = { 2 * middle.x - (start.x + tip.x) / 2,
                          2 * middle.y - (start.y + tip.y) / 2 };
  double last_leg = MAX (HEAD_ROOM, hypot (pull.x - tip.x, pull.y - tip.y));
  ImmFigurePoint end = { tip.x + (pull.x - tip.x) * HEAD_ROOM / last_leg,
                         tip.y + (pull.y - tip.y) * HEAD_ROOM / last_leg };
  Route route = { .curve = { start,
                             { (start.x + 2 * pull.x) / 3, (start.y + 2 * pull.y) / 3 },
                             { (end.x + 2 * pull.x) / 3, (end.y + 2 * pull.y) / 3 },
                             end },
                  .tip = tip,
                  .cost = cost };
  ImmFigureBox label = measure_label (self);

  if (!rate (self, &route))
    return;
  for (guint i = 0; i < G_N_ELEMENTS (stops); i++) {
    ImmFigurePoint a = follow (&route, stops[i] - 0.01), b = follow (&route, stops[i] + 0.01);
    double length = MAX (1e-9, hypot (b.x - a.x, b.y - a.y));
    ImmFigurePoint left = { (b.y - a.y) / length, (a.x - b.x) / length };

    for (int side = 1; side >= -1; side -= 2) {
      ImmFigurePoint way = { side * left.x, side * left.y };
      gboolean is_inside = way.x * bend.x + way.y * bend.y < -1;

      for (int push = 0; push <= (self->is_crowded ? 0 : 24); push += 12)
        try_label (self, route, put_beside (label, follow (&route, stops[i]), way, push),
                   100 * fabs (stops[i] - 0.5) + (is_inside ? 40 : 0) + (way.y > 0 ? 1 : 0) +
                       COST_OF_PUSH * push);
    }
  }
}

/* How many earlier arrows join the same phases in that direction. */
static guint
count_earlier (const Router *self, int from, int to, guint end)
{
  guint count = 0;

  for (guint i = 0; i < end; i++)
    count += imm_phase_figure_get_first_edge (self->figure, i)->from == from &&
             imm_phase_figure_get_first_edge (self->figure, i)->to == to;
  return count;
}

static void
try_directions (Router *self, const ImmFigureArrow *arrow, const ImmPhaseEdge *edge)
{
  /* A start comes from the left. A loop is best above, and then below. */
  double usual = edge->from < 0 ? -G_PI_2 : 0;

  if (arrow->is_bent && count_earlier (self, edge->from, edge->to, self->current) == 0) {
    try_direction (self, edge, atan2 (arrow->bend.x, -arrow->bend.y), 0);
    return;
  }
  for (int i = 0; i < N_DIRECTIONS; i++) {
    double turn = 2 * G_PI * i / N_DIRECTIONS;

    try_direction (self, edge, usual + turn,
                   10 * (1 - cos (turn)) + 25 * fabs (sin (2 * turn)) + 10 * fabs (sin (turn)));
  }
}

static void
try_bends (Router *self, const ImmFigureArrow *arrow, const ImmPhaseEdge *edge)
{
  static const double bends[] = { 0, 26, -26, 50, -50, 80, -80, 120, -120, 170, -170 };
  ImmFigureBox from = self->figure->bubbles[edge->from], to = self->figure->bubbles[edge->to];
  double length = MAX (1, hypot (to.x - from.x, to.y - from.y));
  ImmFigurePoint left = { (to.y - from.y) / length, (from.x - to.x) / length };
  double apart = RIVAL_GAP * count_earlier (self, edge->from, edge->to, self->current);
  /* Arrows there and back both keep to their left. */
  gboolean has_return = count_earlier (self, edge->to, edge->from, self->figure->arrows->len) > 0;

  if (arrow->is_bent) {
    apart *= arrow->bend.x * left.x + arrow->bend.y * left.y < 0 ? -1 : 1;
    try_bend (self, edge,
              (ImmFigurePoint){ arrow->bend.x + apart * left.x, arrow->bend.y + apart * left.y },
              0);
    return;
  }
  for (guint i = 0; i < G_N_ELEMENTS (bends); i++) {
    double bend = self->is_crowded ? bends[i] + apart : bends[i];

    try_bend (self, edge, (ImmFigurePoint){ bend * left.x, bend * left.y },
              fabs (bends[i]) + (has_return && bend <= 0 ? 150 : 0));
  }
}

/* Where no place by the arrow is free, the label goes to the nearest that is, above or below. */
static void
push_label_clear (Router *self)
{
  ImmFigureBox *label = &self->best.label;
  double y = label->y;

  for (int i = 1; i <= MAX_PUSHES && is_taken (self, *label); i++)
    label->y = y + (i % 2 == 0 ? i : -i) * IMM_LABEL_PADDING;
}

static void
route_arrow (Router *self, guint index)
{
  ImmFigureArrow *arrow = imm_phase_figure_get_arrow (self->figure, index);
  const ImmPhaseEdge *edge = imm_phase_figure_get_first_edge (self->figure, index);
  const Route *best = &self->best;

  self->current = index;
  self->best.cost = INFINITY;
  (edge->from < 0 || edge->from == edge->to ? try_directions : try_bends) (self, arrow, edge);
  push_label_clear (self);
  self->routes[index] = *best;
  self->n_routed = MAX (self->n_routed, index + 1);
  for (guint i = 0; i < G_N_ELEMENTS (arrow->curve); i++)
    arrow->curve[i] = best->curve[i];
  arrow->tip = best->tip;
  if (!arrow->is_bent && edge->from >= 0) {
    ImmFigureBox from = self->figure->bubbles[edge->from], to = self->figure->bubbles[edge->to];
    ImmFigurePoint middle = follow (best, 0.5);

    arrow->bend =
        (ImmFigurePoint){ middle.x - (from.x + to.x) / 2, middle.y - (from.y + to.y) / 2 };
  }
  imm_figure_arrow_place_label (
      arrow, (ImmFigurePoint){ best->label.x, best->label.y - best->label.height / 2 });
}

static void
include (ImmPhaseFigure *self, ImmFigureBox box)
{
  double right = MAX (self->left + self->width, box.x + box.width / 2 + IMM_FIGURE_MARGIN);
  double bottom = MAX (self->top + self->height, box.y + box.height / 2 + IMM_FIGURE_MARGIN);

  self->left = MIN (self->left, box.x - box.width / 2 - IMM_FIGURE_MARGIN);
  self->top = MIN (self->top, box.y - box.height / 2 - IMM_FIGURE_MARGIN);
  self->width = right - self->left;
  self->height = bottom - self->top;
}

static void
measure (ImmPhaseFigure *self, const Route *routes)
{
  self->left = self->bubbles[0].x;
  self->top = self->bubbles[0].y;
  self->width = self->height = 0;
  for (guint i = 0; i < self->graph->phases->len; i++)
    include (self, self->bubbles[i]);
  for (guint i = 0; i < self->remarks->len; i++)
    include (self, get_remark (self, i));
  for (guint i = 0; i < self->arrows->len; i++) {
    if (routes[i].label.width > 0)
      include (self, routes[i].label);
    for (guint k = 0; k < N_POINTS; k++)
      include (self, (ImmFigureBox){ routes[i].points[k].x, routes[i].points[k].y, 0, 0 });
  }
}

void
imm_phase_figure_route (ImmPhaseFigure *self)
{
  g_autofree Route *routes = g_new0 (Route, self->arrows->len + 1);
  Router router = { self, routes, .is_crowded = self->arrows->len >= CROWD };

  for (guint i = 0; i < self->remarks->len; i++) {
    ImmFigureRow *row = &g_array_index (self->remarks, ImmFigureRow, i);
    ImmFigureBox bubble = self->bubbles[row->edge];

    row->box.x = bubble.x;
    row->box.y = bubble.y + (bubble.height + row->box.height) / 2 + 3;
  }
  /* In later rounds the first arrows know of the last. */
  for (int round = 0; round < (router.is_crowded ? 1 : 3); round++)
    for (guint i = 0; i < self->arrows->len; i++)
      route_arrow (&router, i);
  measure (self, routes);
}
