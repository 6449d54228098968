/* What a space does, against values worked out by hand from docs/cell-spaces.md. */
#include <math.h>

#include "cells/space-runs.h"

#define cells test_space_assert_cells
#define outputs test_space_assert_outputs

/* Sends one value at a time, after that many extra micro-steps. */
#define SENDER                                                                                     \
  "atomic Once(time: real, value: int, steps: int = 0) {\n"                                        \
  "  outport out: int; state left: int = steps\n"                                                  \
  "  init { sigma = time }\n"                                                                      \
  "  output { if left == 0 { send out(value) } }\n"                                                \
  "  internal { left -= 1; sigma = left < 0 ? inf : 0 }\n"                                         \
  "}\n"

static void
test_pascal (void)
{
  cells ("space S { size 7; step 1; var n: int; init { n = int(x == 0) }; rule { n += nb[W].n } }",
         5, "n", "1 5 10 10 5 1 0");
}

static void
test_borders (void)
{
#define ADDING(border)                                                                             \
  "space S { size 3, 2; border " border "; step 1; var n: int = 100\n"                             \
  "  init { n = 1 + x + 3 * y }; rule { n = nb[NE].n } }"

  cells (ADDING ("fixed"), 1, "n", "100 100 100 / 2 3 100");
  cells (ADDING ("wrap"), 1, "n", "5 6 4 / 2 3 1");
  cells (ADDING ("mirror"), 1, "n", "1 2 3 / 2 3 6");
  cells (ADDING ("{ n = 10 * x + y }"), 1, "n", "9 19 29 / 2 3 30");
  cells (ADDING ("{ n = round(now) }"), 5, "n", "4 4 4 / 3 3 4");
  cells (ADDING ("reflect"), 1, "n", "2 3 3 / 2 3 3");
  cells (ADDING ("wrap, fixed"), 1, "n", "100 100 100 / 2 3 1");
  cells (ADDING ("fixed, wrap"), 1, "n", "5 6 100 / 2 3 100");
  cells (ADDING ("wrap, reflect"), 1, "n", "2 3 1 / 2 3 1");
  cells (ADDING ("reflect, mirror"), 1, "n", "1 2 3 / 2 3 3");
}

/* Beyond the image of a short row comes the image of that. */
static void
test_reflection (void)
{
#define BOUNCING(geometry, timing, direction)                                                      \
  "space S { size 3, 2; " geometry "; " timing "; var n: int; flow f: int\n"                       \
  "  rule { if now == 0 and y == 0 { f[" direction "] = 1 + x }; n += sum(nb.f) } }"

  cells ("space S { size 2; neighbors (-5), (-2), (3); border reflect; step 1; var n: int\n"
         "  init { n = 1 + x }; rule { n = 100 * nb[-5].n + 10 * nb[-2].n + nb[3].n } }",
         1, "n", "121 111");
  cells (BOUNCING ("border reflect", "step 1", "NE"), 3, "n", "0 1 5 / 0 0 0");
  cells (BOUNCING ("border reflect", "delay 1", "NE"), 3, "n", "0 1 5 / 0 0 0");
  cells (BOUNCING ("border wrap, reflect", "step 1", "NE"), 3, "n", "3 1 2 / 0 0 0");
  cells (BOUNCING ("border reflect; neighbors hex", "step 1", "NW"), 3, "n", "1 2 3 / 0 0 0");
}

static void
test_turns (void)
{
#define TAKING_TURNS(rules)                                                                        \
  "space S { size 3; step 0.5; var n: int; outport out <- n at (2); " rules " }"

  cells (TAKING_TURNS ("rule add { n += x }; rule double { n *= 2 }"), 2.5, "n", "0 7 14");
  cells (TAKING_TURNS ("rule a { n += 1 }; rule b { }; zone x == 1 { n += 10 }"), 2, "n", "2 40 2");
  /* Two idle turns do not put it to sleep, and three do. */
  outputs (TAKING_TURNS ("rule a { }; rule b { }; rule c { n = min(2, n + 1) }"),
           "1.5/0 out 1; 3/0 out 2");
}

/* Two herds pass through each other, and turn round at the mirrors. */
static void
test_list_flows (void)
{
#define HERDS(timing)                                                                              \
  "space S { size 4; border mirror; " timing "; flow herd: list<int>\n"                            \
  "  rule { if now == 0 and x == 0 { herd[E] = [1, 2] }\n"                                         \
  "    if now == 0 and x == 2 { herd[W].push(3) }\n"                                               \
  "    for d in dirs { for a in nb[d].herd { herd[opposite(d)].push(a) } } } }"

  cells (HERDS ("step 1"), 1, "herd", "[] [1, 2, 3] [] []");
  cells (HERDS ("step 1"), 4, "herd", "[] [3] [] [1, 2]");
  cells (HERDS ("delay 1"), 2, "herd", "[3] [] [1, 2] []");
}

static void
test_computed_offsets (void)
{
#define LOOKING(geometry, offset)                                                                  \
  "space S { " geometry "; border wrap; step 1; var n: int\n"                                      \
  "init { n = 10 * y + x }\nrule { n = nb[" offset "].n } }"

  cells (LOOKING ("size 4; neighbors moore radius 2", "x < 2 ? -2 : 1"), 1, "n", "2 3 3 0");
  cells (LOOKING ("size 3, 2", "x - 1, 1"), 1, "n", "12 11 10 / 2 1 0");
  test_space_assert_error (LOOKING ("size 4", "x + 1"),
                           "test.devs:3:14: *Cell (1): This offset is not among the neighbors: 2*");
  test_space_assert_error (LOOKING ("size 3, 1; neighbors von_neumann", "1, x"),
                           "*Cell (1, 0): *: 1, 1*");
  test_space_assert_error (LOOKING ("size 3, 1", "x + 5, -1"), "*Cell (0, 0): *: 5, -1*");
  test_space_assert_error (LOOKING ("size 3", "x"), "*Cell (0): *: 0*");
}

static void
test_neighbourhoods (void)
{
#define COUNTING(geometry)                                                                         \
  "space S { " geometry "; step 1; var n: int; var one: int; init { one = 1 }\n"                   \
  "  rule { n = sum(nb.one) } }"

  cells (COUNTING ("size 3, 3; neighbors hex"), INFINITY, "n", "2 4 3 / 5 6 3 / 2 4 3");
  cells (COUNTING ("size 2, 1, 3"), INFINITY, "n", "3 3 / 5 5 / 3 3");
  cells (COUNTING ("size 1, 1; border wrap"), INFINITY, "n", "8");
  cells (COUNTING ("size 5; neighbors moore radius 2"), INFINITY, "n", "2 3 4 3 2");
  cells (COUNTING ("size 4; neighbors (0), (2)"), INFINITY, "n", "2 2 1 1");
}

/* Only the cell two to the left sees a change, so it takes a delay for each two cells. */
static void
test_lopsided (void)
{
  cells ("space S { size 7; neighbors (2); var t: real = -1; init { if x == 6 { t = 0 } }\n"
         "  rule { if t < 0 and any(nb.t >= 0) { t = now + 1 } } }",
         INFINITY, "t", "3 -1 2 -1 1 -1 0");
}

static void
test_flows_at_borders (void)
{
#define PASSING(border, timing)                                                                    \
  "space S { size 2; border " border "; " timing "; var left: int; var got: int; flow f: int\n"    \
  "  init { left = 1 + x }\n"                                                                      \
  "  rule { f[E] = left; left = 0; got += nb[W].f + 10 * nb[E].f } }"

  cells (PASSING ("fixed", "step 1"), INFINITY, "got", "0 1");
  cells (PASSING ("wrap", "delay 1"), INFINITY, "got", "2 1");
  cells (PASSING ("mirror", "step 1"), INFINITY, "got", "0 21");
  cells (PASSING ("mirror", "delay 1"), INFINITY, "got", "0 21");
}

/* The rate is sent once, at time 1, and still read at every later wake. */
static void
test_lasting_flow (void)
{
  cells ("space S { size 2; var total: real; flow rate: real lasting\n"
         "  rule { if x == 0 { rate[E] = 2.5 } else if now < 4 { total += nb[W].rate } } }",
         INFINITY, "total", "0 7.5");
}

static void
test_local_quantum (void)
{
  cells ("space S { size 3; neighbors (0); step 1; var u: int quantum 2 + x; var shown: int\n"
         "  rule { u += 1; shown = sum(nb.u) } }",
         8, "shown", "6 6 4");
}

static void
test_nan_rests (void)
{
  cells ("space S { size 2; delay 0; var u: real; init { u = x == 0 ? nan : 0 }; rule { u = -u } }",
         INFINITY, "u", "nan 0");
}

#define FOLLOWER(delay)                                                                            \
  SENDER "space S { size 1; delay " delay "; state want: int; var v: int\n"                        \
         "  inport in -> want at (0); outport out <- v at (0); rule { v = want } }\n"              \
         "coupled Top { outport out: int; component s = S(); couple s.out -> out\n"
#define INPUT(name, arguments)                                                                     \
  "  component " name " = Once(" arguments "); couple " name ".out -> s.in\n"

static void
test_inertial_delay (void)
{
  outputs (FOLLOWER ("3") INPUT ("a", "1, 4") INPUT ("b", "2, 0") "}", "");
  outputs (FOLLOWER ("3") INPUT ("a", "1, 4") INPUT ("b", "2, 4") "}", "4/0 out 4");
  outputs (FOLLOWER ("3") INPUT ("a", "1, 4") INPUT ("b", "2, 5") "}", "5/0 out 5");
  outputs (FOLLOWER ("0") INPUT ("a", "1, 4") "}", "1/1 out 4");
}

/* After a commit the rule runs again, and queues the correction that it then sees. */
static void
test_transport_delay (void)
{
  outputs (FOLLOWER ("3 transport") INPUT ("a", "1, 4") INPUT ("b", "2, 0") "}",
           "4/0 out 4; 7/0 out 0");
  outputs (FOLLOWER ("3 transport") INPUT ("a", "1, 4") INPUT ("b", "2, 4") "}",
           "4/0 out 4; 5/0 out 4");
  outputs (FOLLOWER ("3 transport") INPUT ("a", "1, 4") INPUT ("b", "1, 5, 1") "}",
           "4/0 out 4; 4/0 out 5");
}

static void
test_publish (void)
{
  outputs ("space S { size 1; var v: int = 7; outport out <- v at (0)\n"
           "  rule { if now < 2 { publish v } } }",
           "1/0 out 7; 2/0 out 7");
}

/* The sends at 0 leave the commits due at 1 alone. Cell 2's send then goes before cell 0's commit.
 */
static void
test_send (void)
{
  outputs ("space S { size 3; var v: int; outport said: int; outport out <- v at (0)\n"
           "  rule { if v < 1 { send said(10 * x); send said(10 * x + 1); v = 1 }\n"
           "    else if x == 0 and v == 1 { v = 2; sigma = 0 } else if x == 2 { send out(9) } } }",
           "0/0 said 0; 0/0 said 1; 0/0 said 10; 0/0 said 11; 0/0 said 20; 0/0 said 21; "
           "1/0 out 1; 1/1 out 9; 1/1 out 2");
}

static void
test_state_input_wakes_one_cell (void)
{
  cells (SENDER "space S { size 3; state s: int; state runs: int; inport in -> s at (1)\n"
                "  rule { runs += 1 } }\n"
                "coupled Top { component s = S()\n" INPUT ("a", "1, 4") "}",
         INFINITY, "runs", "1 2 1");
}

/* The space is asleep when the input comes. It is applied at a step, and echoed one step later. */
static void
test_stepped_inputs (void)
{
#define ECHO                                                                                       \
  SENDER "space S { size 3; step 2; var u: int; var v: int; inport in -> u at (-1)\n"              \
         "  outport out <- v at (0); rule { v = nb[W].u } }\n"                                     \
         "coupled Top { outport out: int; component s = S(); couple s.out -> out\n"

  outputs (ECHO INPUT ("a", "0, 9") "}", "4/0 out 9");
  outputs (ECHO INPUT ("a", "3, 9") "}", "6/0 out 9");
  outputs (ECHO INPUT ("a", "4, 9") "}", "6/0 out 9");
  outputs (ECHO INPUT ("a", "4, 9, 1") "}", "8/0 out 9");
}

static void
test_output_order (void)
{
  outputs (
      "space S { size 3, 3; step 1; var v: bool; outport edge <- v\n"
      "  rule { v = x + y == 2 or x + y == 1 } }",
      "1/0 edge Cell(x: 1, y: 0, z: 0, value: true); 1/0 edge Cell(x: 2, y: 0, z: 0, value: true); "
      "1/0 edge Cell(x: 0, y: 1, z: 0, value: true); 1/0 edge Cell(x: 0, y: 2, z: 0, value: true)");
}

static void
test_objects (void)
{
  cells ("space S { size 3; border wrap; step 1; var path: list<int>\n"
         "  rule { if len(path) < 2 { path = nb[W].path; path.push(x) } } }",
         INFINITY, "path", "[2, 0] [0, 1] [1, 2]");
}

static void
test_paints (void)
{
  cells ("space S { size 4, 2; var n: int; init { n = 1 }; rule { }\n"
         "  paint n = 7 at (-1, 0) \"2ob3o\"; paint n at (2, 1) [[3, 4, 5], [6]] }",
         0, "n", "7 1 7 7 / 1 1 3 4");
}

static void
test_errors (void)
{
  test_space_assert_error ("space S { size 4, 3; step 1; var n: int = 2\n"
                           "  rule { if x == 2 and y == 1 { n = n - 1 + 0 div n } } }",
                           "test.devs:2:*time 2*Cell (2, 1)*");
  test_space_assert_error ("space S { size 2; var n: int\n rule { sigma = -x } }",
                           "test.devs:2:*Cell (1)*");
  test_space_assert_error ("space S { size 3; var n: int\n init { n = 1 div (x - 2) }; rule { } }",
                           "test.devs:2:*Cell (2)*");
  test_space_assert_error ("space S { size 8, 8; delay 0; var b: bool; rule { b = not b } }",
                           "*zero-time loop*");
  test_space_assert_error ("space S {\n size 4000000000, 4000000000, 9; var b: bool; rule { } }",
                           "test.devs:2:*too large*");
  test_space_assert_error (
      "space S { size 3; step 1\n rule { if x == 1 { fail(\"No rule fits.\") } } }",
      "test.devs:2:*Cell (1): No rule fits.*");
  test_space_assert_error ("space S(n: int = 0) {\n size n; rule { } }",
                           "test.devs:2:*at least 1*");
  test_space_assert_error ("space S(h: real = 1e-12) { size 1\n step h; rule { } }",
                           "test.devs:2:*one tick*");
  test_space_assert_error (
      "space S(n: int = 3) {\n size n, n; neighbors hex; border wrap; rule { } }",
      "test.devs:2:*even*");
  test_space_assert_error ("space S { size 2; var v: int\n outport out <- v at (2); rule { } }",
                           "test.devs:2:*outside*");
  test_space_assert_error (
      "atomic A { outport out: Cell<int>; init { sigma = 1 }\n"
      "  output { send out(Cell<int>(3, 0, 0, 1)) } }\n"
      "space S { size 2; var v: int; inport in -> v; rule { } }\n"
      "coupled Top { component a = A(); component s = S(); couple a.out -> s.in }",
      "test.devs:3:*(3, 0, 0)*");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/cells/meaning/pascal", test_pascal);
  g_test_add_func ("/cells/meaning/borders", test_borders);
  g_test_add_func ("/cells/meaning/reflection", test_reflection);
  g_test_add_func ("/cells/meaning/turns", test_turns);
  g_test_add_func ("/cells/meaning/list-flows", test_list_flows);
  g_test_add_func ("/cells/meaning/computed-offsets", test_computed_offsets);
  g_test_add_func ("/cells/meaning/neighbourhoods", test_neighbourhoods);
  g_test_add_func ("/cells/meaning/lopsided", test_lopsided);
  g_test_add_func ("/cells/meaning/flows-at-borders", test_flows_at_borders);
  g_test_add_func ("/cells/meaning/lasting-flow", test_lasting_flow);
  g_test_add_func ("/cells/meaning/local-quantum", test_local_quantum);
  g_test_add_func ("/cells/meaning/nan-rests", test_nan_rests);
  g_test_add_func ("/cells/meaning/inertial-delay", test_inertial_delay);
  g_test_add_func ("/cells/meaning/transport-delay", test_transport_delay);
  g_test_add_func ("/cells/meaning/publish", test_publish);
  g_test_add_func ("/cells/meaning/send", test_send);
  g_test_add_func ("/cells/meaning/state-input", test_state_input_wakes_one_cell);
  g_test_add_func ("/cells/meaning/stepped-inputs", test_stepped_inputs);
  g_test_add_func ("/cells/meaning/output-order", test_output_order);
  g_test_add_func ("/cells/meaning/objects", test_objects);
  g_test_add_func ("/cells/meaning/paints", test_paints);
  g_test_add_func ("/cells/meaning/errors", test_errors);
  return g_test_run ();
}
