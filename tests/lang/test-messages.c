/* Each case marks with a ` where its one message must point, and gives words from that message. */
#include "lang/program.h"

typedef const char *const Case[2];

static void
check_case (const Case marked, ImmSeverity severity)
{
  g_auto (GStrv) halves = g_strsplit (marked[0], "`", 2);
  g_autofree char *text = g_strjoinv ("", halves);
  g_autoptr (ImmSource) source = imm_source_new ("test.devs", text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmProgram) program = imm_program_new (source, diagnostics);
  const ImmDiagnostic *first = diagnostics->items->len ? diagnostics->items->pdata[0] : NULL;
  g_autofree char *messages = imm_diagnostics_format (diagnostics);

  if (marked[1] ? diagnostics->items->len != 1 || first->severity != severity ||
                      first->span.start != strlen (halves[0]) || !strstr (first->message, marked[1])
                : first != NULL) {
    g_test_message ("%s\nexpected: %s\ngot: %s", marked[0], marked[1] ? marked[1] : "", messages);
    g_test_fail ();
  }
}

#define CHECK_CASES(cases, severity)                                                               \
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)                                                 \
  check_case (cases[i], severity)

#define PARTS                                                                                      \
  "atomic P(t: real = 1) { inport in: int; outport out: int; outport r: real; phases idle, busy "  \
  "}\n"

static void
test_syntax (void)
{
  static Case cases[] = {
    { "devs `2\nwhatever comes later", "later than the version 1" },
    { "`atomc A { }", "“atomic”?" },
    { "atomic A { `inprot in }", "“inport”?" },
    { "atomic A {\n state n: int`", "to close the “{” on line 1" },
    { "atomic A { init { if sigma `= 1 { } } }", "write ==" },
    { "const a = true `&& false", "“and”" },
    { "const a = 1 < 2 `< 3", "chained" },
    { "const a = `\"open", "closing" },
    { "const a = `2x", "To multiply" },
    { "atomic A { state n `= 1; init { n = 2 } }", "needs a type" },
    { "const a = `9223372036854775808", "too large" },
  };

  CHECK_CASES (cases, IMM_SEVERITY_ERROR);
}

#define WITH_PORTS(code)                                                                           \
  "record J { id: int }\n"                                                                         \
  "atomic A { inport bread: int; inport jam: J; state n: int; external { " code " } }"

static void
test_names_and_types (void)
{
  static Case cases[] = {
    { "atomic A(service: real) { init { sigma = `servise } }", "“service”?" },
    { "atomic A { phases idle, busy; init { hold `bussy for 1 } }", "“busy”?" },
    { "atomic A { state s: `String }", "“text”?" },
    { "atomic A { state q: list<int>; init { q.`append(1) } }", "“push”" },
    { "record J { id: int }\nconst a = J(1).`di", "“id”?" },
    { "record J { id: int }\nconst a = `J()", "needs a value for “id”" },
    { "const a: int = `7 / 2", "“div”" },
    { WITH_PORTS ("on bread(value) { n = `bread }"), "write “value”" },
    { WITH_PORTS ("on bread(b) { on jam(j) { n = `bread + 1 } }"), "write “b”" },
    { WITH_PORTS ("on bread(b) { n += `bread }"), "write “b”" },
    { WITH_PORTS ("on bread(b) { n = n + `bread }"), "write “b”" },
    { WITH_PORTS ("on bread(b) { if `bread > 2 { } }"), "write “b”" },
    { WITH_PORTS ("on bread(b) { if 2 == `bread { } }"), "write “b”" },
    { WITH_PORTS ("on jam(j) { n = `jam.id }"), "write “j”" },
    { WITH_PORTS ("on jam(j) { sigma = `bread }"), "“on bread(v) { … }”" },
    { WITH_PORTS ("on bread(b) { }; n = `bread"), "“on bread(v) { … }”" },
    { WITH_PORTS ("on jam(j) { n = `jam }"), "write “len(…)”" },
    { "const a = \"job \" + `3", "text(…)" },
    { "fn f() { let s = 0; `s += 0.5 }", "started as an int" },
    { "fn `f(a: int) -> int { if a > 0 { return 1 } }", "reach its end" },
    { "fn f() { for i in 0..3 { `i = 2 } }", "cannot be changed" },
    { "fn f() { `break }", "inside a loop" },
    { "atomic A(p: int) { init { `p = 1 } }", "parameter" },
    { "atomic A { state `sigma: real }", "cannot be hidden" },
    { "atomic A { state n: int; state `n: int }", "already appears on line 1" },
    { "atomic A { state a: int = `b; state b: int }", "no value yet" },
    { "atomic A(a: int = `b, b: int = 1) { }", "before it" },
    { "const a = b\nconst b = `a", "depends on itself" },
    { "const `a = f()\nfn f() -> int { return a }", "depends on itself" },
    { "record `R { inner: R }", "contains itself" },
    { "atomic A extends `A { }", "extends itself" },
    { "atomic A { }; coupled B extends `A { }", "only a coupled one" },
    { "atomic A { inport in }; atomic B { }\n"
      "coupled C { inport in; component a = A(); couple in -> a.in }\n"
      "coupled D extends C { component `a = B() }",
      "“couple in -> a.in”, which is inherited from C" },
    { "atomic A { state n: int }; atomic B { }\n"
      "coupled C { component a = A(); component b = B() while a.n > 0 }\n"
      "coupled D extends C { component `a = B() }",
      "which is inherited from C" },
    { "space S { size 3, 3; var u: real; rule { u = median(`nb.u) } }", "l.push(nb[d].u)" },
    { "coupled C { let k = 1 }; coupled D extends C { let j = `k }", "“k”" },
    { "enum A { x }\nenum B { x }\nconst c = `x", "Say which" },
    { "use `\"/home/parts.devs\"", "path from this model" },
    { "use `\"notes.txt\"", "Only a .devs file" },
    { "use `\"no such file.devs\"", "Cannot read" },
  };

  CHECK_CASES (cases, IMM_SEVERITY_ERROR);
}

static void
test_what_blocks_may_do (void)
{
  static Case cases[] = {
    { "atomic A { state n: int; output { `n += 1 } }", "changes the state" },
    { "atomic A { state q: list<int>; outport o: int; output { send o(`q.pop_front()) } }",
      "changes" },
    { "atomic A { fn f() { g() }; fn g() { passivate }; output { `f() } }", "“f” changes" },
    { "fn f() -> real { return uniform(0, 1) }\natomic A { output { let r = `f() } }", "random" },
    { "atomic A { outport o; internal { `send o; passivate } }", "Only the output block" },
    { "atomic A { internal { sigma = `e } }", "elapsed time" },
    { "atomic A { inport i; init { on `i { } } }", "only in the external" },
    { "atomic A { inport i; external { on i(`v) { } } }", "signal" },
    { "atomic A { external { `internal() } }", "confluent" },
    { "const a = `uniform(0, 1)", "fixed before the run" },
  };

  CHECK_CASES (cases, IMM_SEVERITY_ERROR);
}

static void
test_couplings (void)
{
  static Case cases[] = {
    { PARTS "coupled C { component a = P(); component b = P(); couple a.`otu -> b.in }", "“out”?" },
    { PARTS "coupled C { component a = P(); component b = P(); couple a.r -> `b.in }",
      "do not fit" },
    { PARTS "coupled C { component a = P(); component b = P(); couple a.`in -> b.in }",
      "is an input" },
    { PARTS "coupled C { component a = P(); couple a.out -> `a.in }", "straight to itself" },
    { PARTS "coupled C { inport in: int; component a[i in 0..2] = P(); couple in -> `a.in }",
      "array" },
    { PARTS "coupled C { component a = P(1, `2) }", "only 1 argument" },
    { PARTS "coupled C { for i in 0..2 { component `a = P() } }", "name of its own" },
    { PARTS "coupled C { component a = choose { fast: P() }; require a == `fats }", "“fast”?" },
    { "coupled C { component g = `Generator() }", "use std" },
    { PARTS "test \"t\" for P() { at 1 expect `uot(1) }", "“out”?" },
    { PARTS "test \"t\" for P() { at 1 expect phase == `bsy }", "“busy”?" },
  };

  CHECK_CASES (cases, IMM_SEVERITY_ERROR);
}

static void
test_spaces (void)
{
  static Case cases[] = {
    { "space `S { var u: int }", "needs a size" },
    { "space S { size 3; neighbors `von_neuman }", "“von_neumann”?" },
    { "space S { size 3; neighbors `hex }", "two dimensions" },
    { "space S { size 3; var u: int; rule { u = `nb.u } }", "which neighbour" },
    { "space S { size 3; var u: int; rule { `nb[W].u = 1 } }", "cannot change its neighbours" },
    { "space S { size 3; var u: int; state s: int; rule { u = nb[W].`s } }", "only its own cell" },
    { "space S { size 3; step 1; rule { `sigma = 1 } }", "stepped" },
    { "space S { size 3; var u: int; init { u = `nb[W].u } }", "own variables" },
    { "space S { size 3; neighbors (1); flow `f: int }", "way back" },
    { "space S { size 3; flow f: `bool }", "or a list" },
    { "space S { size 3, 3; border `wrap, wrap, fixed }", "one for each" },
    { "space S { size 3, 3; border wrap, `reflct }", "“reflect”?" },
    { "space S { size 3; rule `a { } }", "Add “step 1”" },
    { "space S { size 3; step 1; rule a { }; `rule { } }", "a name too" },
    { "space S { size 3; step 1; rule a { }; rule `a { } }", "already" },
    { "space S { size 3; step 1; rule a { }; rule b { }; zone `x { } }", "bool" },
    { "space S { size 3; var u: int; rule { u = nb[`x / 2].u } }", "int" },
    { "space S { size 4, 4; neighbors hex; var u: int; rule { u = nb`[x, 0].u } }", "hexagons" },
    { "space S { size 3; const w = `cell_size }", "fixed before the run" },
    { "space S(cell_size: real = 2) { size 3; const w = cell_size }", NULL },
    { "space S { size 3, 3; var u: int; rule { u = nb`[2, 0].u } }", "not among" },
  };

  CHECK_CASES (cases, IMM_SEVERITY_ERROR);
}

static void
test_warnings (void)
{
  static Case cases[] = {
    { "atomic A { state n: int; `internal { if n > 0 { passivate } } }", "without setting sigma" },
    { "atomic A { state b: bool; `internal { if b { return }; passivate } }", "without setting" },
    { "atomic A { `confluent { } }", "without setting sigma" },
    { "atomic A { inport i; external { on i { `sigma = sigma - e } } }", "once per value" },
    { "atomic A { external { let `e = 1 } }", "hides the built-in" },
    { "space A(`x: int) { size 3 }", "hides the built-in" },
    { "space A { size 3; flow f: int; state s: int; rule { `s += sum(nb.f) } }",
      "Add them to a var" },
    { "space A { size 3; var u: real; rule { let gain = 2 * e; `u += gain } }", "in a state" },
  };

  CHECK_CASES (cases, IMM_SEVERITY_WARNING);
}

#define IN_MODEL(text)                                                                             \
  "record Job { size: real }\natomic A { phases idle, busy; state jobs: list<Job>\n"               \
  "state n: int; state done: bool; state name: text\n" text "\n}"
#define IN_BLOCK(text) IN_MODEL ("external {\n" text "\n}")

static void
test_habits (void)
{
  static Case cases[] = {
    { IN_BLOCK ("n`++"), "+= 1" },
    { IN_BLOCK ("jobs[0].size`++"), "+= 1" },
    { IN_BLOCK ("`++n"), "+= 1" },
    { IN_BLOCK ("`n--"), "-= 1" },
    { IN_BLOCK ("if n > 0 `&& n < 2 { }"), "“and”" },
    { IN_BLOCK ("if n > 0 `|| n < 2 { }"), "“or”" },
    { IN_BLOCK ("if n > 0 `& n < 2 { }"), "“and”" },
    { IN_BLOCK ("if `!done { }"), "“not”" },
    { IN_BLOCK ("`// count it"), "starts with #" },
    { IN_BLOCK ("n = 1 `// count it"), "starts with #" },
    { IN_BLOCK ("`/* one\n two { */"), "starts with #" },
    { IN_BLOCK ("n = n `** 2"), "pow(" },
    { IN_BLOCK ("n = n `^ 2"), "pow(" },
    { IN_BLOCK ("name = `'a'"), "double quotes" },
    { IN_BLOCK ("if n > 0 { } `elif n < 0 { }"), "else if" },
    { IN_BLOCK ("if n > 0`:\n n = 1"), "no colon" },
    { IN_BLOCK ("for `(int i = 0; i < 3; i++) { }"), "for i in 0..n" },
    { IN_BLOCK ("for `(Job j : jobs) { }"), "for item in list" },
    { IN_BLOCK ("for j in jobs`:"), "no colon" },
    { IN_BLOCK ("jobs[0].size--\nif `done { }"), "-= 1" },
    { IN_MODEL ("output { send`(out, 1) }"), "send out(value)" },
    { IN_BLOCK ("for i in `range(3) { }"), "0..n" },
    { IN_BLOCK ("if n `= 1 { }"), "write ==" },
    { IN_BLOCK ("if (n `= 1) { }"), "write ==" },
    { IN_BLOCK ("if done { } else if (n `= 1) { }"), "write ==" },
    { IN_BLOCK ("if n ==`= 1 { }"), "comparisons are" },
    { IN_BLOCK ("if n `in [1] { }"), "has(" },
    { IN_BLOCK ("`int i = 0"), "let n = 0" },
    { IN_BLOCK ("`String s = \"a\""), "before the type" },
    { IN_BLOCK ("`var i = 0"), "“let”" },
    { IN_BLOCK ("let int `i = 0"), "name comes first" },
    { IN_BLOCK ("`total = 0"), "“let”" },
    { IN_BLOCK ("n = 1 `if done else 2"), "? a : b" },
    { IN_BLOCK ("n = (int) `sigma"), "int(v)" },
    { IN_BLOCK ("jobs.push(new `Job(1))"), "Leave out “new”" },
    { IN_BLOCK ("done = `True"), "“true”" },
    { IN_BLOCK ("name = `None"), "has a value" },
    { IN_BLOCK ("done = name == `null"), "has a value" },
    { IN_BLOCK ("`self.n = 1"), "plain names" },
    { IN_BLOCK ("`this.n += 1"), "plain names" },
    { IN_BLOCK ("sigma = `INFINITY"), "“inf”" },
    { IN_BLOCK ("sigma = `float(\"inf\")"), "“inf”" },
    { IN_BLOCK ("sigma = `Math.sqrt(2)"), "sqrt(v)" },
    { IN_BLOCK ("sigma = `random.random()"), "uniform(0, 1)" },
    { IN_BLOCK ("name = `str(n)"), "text(v)" },
    { IN_BLOCK ("n = jobs.`size()"), "len(" },
    { IN_BLOCK ("n = jobs.`length"), "len(" },
    { IN_BLOCK ("n = name.`length()"), "len(" },
    { IN_BLOCK ("jobs.`add(Job(1))"), "“push”" },
    { IN_BLOCK ("jobs.`pop(0)"), "“pop_front”" },
    { IN_BLOCK ("done = jobs.`isEmpty()"), "== 0" },
    { IN_BLOCK ("let j = jobs.`get(0)"), "q[0]" },
    { IN_BLOCK ("if `jobs { }"), "len(…) > 0" },
    { IN_BLOCK ("if jobs > `3 { }"), "write “len(…)”" },
    { IN_BLOCK ("`System.out.println(n)"), "print(a, b)" },
    { IN_BLOCK ("`holdIn(\"busy\", 5)"), "hold busy for 5" },
    { IN_BLOCK ("hold `\"busy\" for 5"), "without quotes" },
    { IN_BLOCK ("done = phase == `\"busy\""), "without quotes" },
    { IN_BLOCK ("`passivateIn(\"idle\")"), "passivate in idle" },
    { IN_BLOCK ("passivate`()"), "without brackets" },
    { IN_BLOCK ("if `phaseIs(\"busy\") { }"), "phase == busy" },
    { IN_BLOCK ("`Continue(e)"), "keeps its deadline" },
    { IN_BLOCK ("if `messageOnPort(x, \"in\", 0) { }"), "on in(" },
    { IN_MODEL ("`def f(self):"), "starts with “fn”" },
    { IN_MODEL ("`int count = 0"), "state n: int" },
    { IN_MODEL ("`protected double service;"), "state n: int" },
    { IN_MODEL ("`count = 0"), "state n: int" },
    { IN_MODEL ("state int `count"), "name comes first" },
    { IN_MODEL ("fn f(int `a) { }"), "name comes first" },
    { IN_MODEL ("state s: `double"), "“real”" },
    { IN_MODEL ("state s: `boolean"), "“bool”" },
    { IN_MODEL ("state s: `ArrayList<Job>"), "“list”" },
    { IN_MODEL ("state s: int`[]"), "list<int>" },
    { IN_MODEL ("`public void deltint() { }"), "internal {" },
    { IN_MODEL ("`deltext(double e, message x) { }"), "external {" },
    { IN_MODEL ("`def intTransition(self):"), "internal {" },
    { IN_MODEL ("`def extTransition(self, inputs):"), "external {" },
    { IN_MODEL ("`def timeAdvance(self):"), "“sigma”" },
    { IN_MODEL ("`def outputFnc(self):"), "output {" },
    { IN_MODEL ("`addInport(\"in\");"), "inport in" },
    { IN_MODEL ("`self.out = self.addOutPort(\"out\")"), "outport out" },
    { IN_MODEL ("external`(e, x) { }"), "no parameters" },
    { "coupled C { `addCoupling(a, \"out\", b, \"in\") }", "couple a.out" },
    { "coupled C { `self.connectPorts(a.out, b.in) }", "couple a.out" },
    { "`class A(AtomicDEVS):", "atomic Name" },
    { "`public class A { }", "atomic Name" },
    { "`import math", "use std" },
  };

  CHECK_CASES (cases, IMM_SEVERITY_ERROR);
}

static void
test_slips (void)
{
  static Case cases[] = {
    { IN_BLOCK ("for j in jobs { `j.size -= e }"), "“j” is a copy" },
    { IN_BLOCK ("let j = jobs[0]; `j.size = 0"), "“j” is a copy" },
    { IN_BLOCK ("let q = jobs; for i in 0..3 { `q.push(Job(i)) }"), "“q” is a copy" },
    { IN_BLOCK ("for v in [1, 2] { `v += 1 }"), "“v” is a copy" },
    { IN_MODEL ("fn age(j: Job) { `j.size += 1 }"), "“j” is a copy" },
    { IN_MODEL ("external { `phase = busy }; internal { passivate }"), "hold" },
    { IN_MODEL ("init { passivate }; fn go() { `phase = busy }; external { go() }; output { }"),
      "hold" },
    { IN_MODEL ("fn `deltint() { passivate }"), "internal {" },
    { IN_BLOCK ("for j in jobs { j.size -= e; jobs.push(j) }"), NULL },
    { IN_BLOCK ("let q = jobs; while len(q) > 0 { q.pop_front() }"), NULL },
    { IN_BLOCK ("let k = n; for i in 0..3 { n += k; k += 1 }"), NULL },
    { IN_BLOCK ("let q = jobs; sigma = q.pop_front().size"), NULL },
    { IN_MODEL ("external { phase = busy }"), NULL },
    { IN_MODEL ("init { sigma = 1 }; external { phase = busy }; internal { sigma = 1 }"), NULL },
    { IN_MODEL ("external { phase = busy; sigma = 1 }; internal { passivate }"), NULL },
    { IN_MODEL (
          "fn range(a: int) -> int { let self = a; return self }; state elif: int = range(1)"),
      NULL },
  };

  CHECK_CASES (cases, IMM_SEVERITY_WARNING);
}

static void
test_accepted (void)
{
  static Case cases[] = {
    { "atomic A { fn next() { passivate }; internal { let e = 1; next() } }" },
    { "fn twice(x: real) -> real { return 2 * x }" },
    { "atomic A(size: int, step: real) { inport in; inport start; outport delay; state out: int "
      "}" },
    { "atomic A { phases idle, waiting; state waiting: int; init { hold waiting for waiting } }" },
    { "atomic A { state count: int; init { count = count([true]) } }" },
    { "enum A { x }\nenum B { x }\nconst c: A = x\nconst d = x == B.x" },
    { "fn f() -> list<text> { let q = []; if len(q) == 0 { q.push(\"a\") }; return q }" },
    { "const a = b + 1\nconst b = -9223372036854775808" },
    { "record N { parts: list<N> }" },
    { "atomic A { inport stop }\ntest \"t\" for A() { at 0 send stop(3) }" },
    { "use std\natomic Processor { }\ncoupled C { component p = Processor() }" },
    { "atomic D<T> { inport in: T; state v: T; external { on in(x) { v = x } } }" },
    { PARTS "coupled C(b: bool) { outport o: real\n couple p.out -> o\n"
            "if b { component p = P() } else { component p = C(true) } }" },
    { "space A { size 3, 3; var h: real; rule { h = max(sum(max(nb.h - h, 0)), nb.h) } }" },
  };

  CHECK_CASES (cases, IMM_SEVERITY_ERROR);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/messages/syntax", test_syntax);
  g_test_add_func ("/messages/names-and-types", test_names_and_types);
  g_test_add_func ("/messages/what-blocks-may-do", test_what_blocks_may_do);
  g_test_add_func ("/messages/couplings", test_couplings);
  g_test_add_func ("/messages/spaces", test_spaces);
  g_test_add_func ("/messages/warnings", test_warnings);
  g_test_add_func ("/messages/habits", test_habits);
  g_test_add_func ("/messages/slips", test_slips);
  g_test_add_func ("/messages/accepted", test_accepted);
  return g_test_run ();
}
