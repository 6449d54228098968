/* The one table of operations. Whoever includes it defines OPERATION first. A row gives the ImmOp,
 * its implementation (vm/operations.h), and then the fields of its ImmBuiltin (lang/builtins.h).
 * The implementation is NULL for a function of the C library, for a draw (vm/random-variates.c),
 * and for what has an instruction of its own (vm/arithmetic-instructions.c) and a C spelling. */

/* clang-format off */
/* Arithmetic. Ints wrap, and a remainder has the sign of the divisor. */
OPERATION (IMM_OP_ADD, NULL, "+", IMM_BUILTIN_OPERATOR, .types = "nn>n",
           .c = { "imm_add (%s, %s)", "(%s + %s)" }, .math = "%s + %s",
           .binds = BINDS (SUM, SUM, SUM))
OPERATION (IMM_OP_SUBTRACT, NULL, "-", IMM_BUILTIN_OPERATOR, .types = "nn>n",
           .c = { "imm_subtract (%s, %s)", "(%s - %s)" }, .math = "%s − %s",
           .binds = BINDS (SUM, SUM, PRODUCT))
OPERATION (IMM_OP_MULTIPLY, NULL, "*", IMM_BUILTIN_OPERATOR, .types = "nn>n",
           .c = { "imm_multiply (%s, %s)", "(%s * %s)" }, .math = "%s · %s",
           .binds = BINDS (PRODUCT, PRODUCT, PREFIX))
OPERATION (IMM_OP_DIVIDE, NULL, "/", IMM_BUILTIN_OPERATOR, .types = "rr>r", .c = { "(%s / %s)" },
           .math = "%s / %s", .binds = BINDS (PRODUCT, PRODUCT, PREFIX))
OPERATION (IMM_OP_FLOOR_DIVIDE, NULL, "div", IMM_BUILTIN_OPERATOR, .types = "nn>n",
           .flags = IMM_DIVIDES,
           .c = { "imm_floor_divide (%s, %s)", "imm_real_floor_divide (%s, %s)" },
           .math = "⌊%s / %s⌋", .binds = BINDS (ATOM, PRODUCT, PREFIX))
OPERATION (IMM_OP_MODULO, NULL, "%", IMM_BUILTIN_OPERATOR, .types = "nn>n", .flags = IMM_DIVIDES,
           .c = { "imm_modulo (%s, %s)", "imm_real_modulo (%s, %s)" },
           .math = "%s" IMM_WORD (" mod ") "%s", .binds = BINDS (PRODUCT, PRODUCT, PREFIX))
OPERATION (IMM_OP_NEGATE, NULL, "-", IMM_BUILTIN_INTERNAL, .types = "n>n",
           .c = { "imm_negate (%s)", "(-%s)" }, .math = "−%s", .binds = BINDS (PREFIX, ATOM, ATOM))
OPERATION (IMM_OP_ABS, NULL, "abs", IMM_BUILTIN_FUNCTION, .types = "n>n", .signature = "abs(v)",
           .help = N_ ("The number without its sign."),
           .c = { "imm_abs (%s)", "__builtin_fabs (%s)" }, .math = "|%s|",
           .binds = BINDS (ATOM, OR, OR))
OPERATION (IMM_OP_MIN, NULL, "min", IMM_BUILTIN_INTERNAL, .types = "nn>n",
           .c = { "imm_min (%s, %s)", "imm_real_min (%s, %s)" })
OPERATION (IMM_OP_MAX, NULL, "max", IMM_BUILTIN_INTERNAL, .types = "nn>n",
           .c = { "imm_max (%s, %s)", "imm_real_max (%s, %s)" })

/* Comparisons. Only ints, reals, enums and texts have an order. */
OPERATION (IMM_OP_EQUAL, compare, "==", IMM_BUILTIN_OPERATOR, .types = "aa>b",
           .holds = IMM_IF_EQUAL, .c = { "(%s == %s)" }, .math = "%s = %s",
           .binds = BINDS (COMPARISON, SUM, SUM))
OPERATION (IMM_OP_NOT_EQUAL, compare, "!=", IMM_BUILTIN_OPERATOR, .types = "aa>b",
           .holds = IMM_IF_LESS | IMM_IF_GREATER, .c = { "(%s != %s)" }, .math = "%s ≠ %s",
           .binds = BINDS (COMPARISON, SUM, SUM))
OPERATION (IMM_OP_LESS, compare, "<", IMM_BUILTIN_OPERATOR, .types = "aa>b", .holds = IMM_IF_LESS,
           .c = { "(%s < %s)" }, .math = "%s < %s", .binds = BINDS (COMPARISON, SUM, SUM))
OPERATION (IMM_OP_LESS_EQUAL, compare, "<=", IMM_BUILTIN_OPERATOR, .types = "aa>b",
           .holds = IMM_IF_LESS | IMM_IF_EQUAL, .c = { "(%s <= %s)" }, .math = "%s ≤ %s",
           .binds = BINDS (COMPARISON, SUM, SUM))
OPERATION (IMM_OP_GREATER, compare, ">", IMM_BUILTIN_OPERATOR, .types = "aa>b",
           .holds = IMM_IF_GREATER, .c = { "(%s > %s)" }, .math = "%s > %s",
           .binds = BINDS (COMPARISON, SUM, SUM))
OPERATION (IMM_OP_GREATER_EQUAL, compare, ">=", IMM_BUILTIN_OPERATOR, .types = "aa>b",
           .holds = IMM_IF_EQUAL | IMM_IF_GREATER, .c = { "(%s >= %s)" }, .math = "%s ≥ %s",
           .binds = BINDS (COMPARISON, SUM, SUM))
OPERATION (IMM_OP_NOT, NULL, "not", IMM_BUILTIN_INTERNAL, .types = "b>b", .c = { "(!%s)" })

/* Conversions */
OPERATION (IMM_OP_FLOOR, NULL, "floor", IMM_BUILTIN_FUNCTION, .types = "r>i",
           .signature = "floor(v) -> int", .help = N_ ("Rounds down."), .flags = IMM_ROUNDS,
           .c = { "imm_floor (%s)" }, .math = "⌊%s⌋", .binds = BINDS (ATOM, OR, OR))
OPERATION (IMM_OP_CEIL, NULL, "ceil", IMM_BUILTIN_FUNCTION, .types = "r>i",
           .signature = "ceil(v) -> int", .help = N_ ("Rounds up."), .flags = IMM_ROUNDS,
           .c = { "imm_ceil (%s)" }, .math = "⌈%s⌉", .binds = BINDS (ATOM, OR, OR))
OPERATION (IMM_OP_ROUND, NULL, "round", IMM_BUILTIN_FUNCTION, .types = "r>i",
           .signature = "round(v) -> int",
           .help = N_ ("Rounds to the nearest whole number, halves away from zero."),
           .flags = IMM_ROUNDS, .c = { "imm_round (%s)" })
OPERATION (IMM_OP_TRUNCATE, NULL, "trunc", IMM_BUILTIN_INTERNAL, .types = "r>i",
           .flags = IMM_ROUNDS, .c = { "imm_truncate (%s)" })
OPERATION (IMM_OP_TO_REAL, NULL, "real", IMM_BUILTIN_INTERNAL, .types = "i>r",
           .c = { "imm_to_real (%s)" })
OPERATION (IMM_OP_TO_INT, NULL, "int", IMM_BUILTIN_INTERNAL, .types = "a>i", .c = { "%s" })
OPERATION (IMM_OP_TO_TEXT, spell, "text", IMM_BUILTIN_FUNCTION, .types = "a>t",
           .signature = "text(v) -> text", .help = N_ ("Any value, spelled out."), .cost = 120)

/* Functions of reals */
OPERATION (IMM_OP_SQRT, NULL, "sqrt", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "sqrt(v) -> real", .help = N_ ("The square root."),
           .c = { "__builtin_sqrt (%s)" })
OPERATION (IMM_OP_EXP, NULL, "exp", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "exp(v) -> real", .help = N_ ("Euler’s number to the power v."),
           .libm.unary = exp)
OPERATION (IMM_OP_LOG, NULL, "log", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "log(v) -> real", .help = N_ ("The natural logarithm."), .libm.unary = log,
           .math = "ln")
OPERATION (IMM_OP_POW, NULL, "pow", IMM_BUILTIN_FUNCTION, .types = "rr>r",
           .signature = "pow(base, exponent) -> real",
           .help = N_ ("The base to the power of the exponent."), .libm.binary = pow,
           .math = "%s" IMM_SUP ("%s"), .binds = BINDS (PREFIX, ATOM, OR))
OPERATION (IMM_OP_SIN, NULL, "sin", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "sin(angle) -> real", .help = N_ ("The sine of an angle in radians."),
           .libm.unary = sin)
OPERATION (IMM_OP_COS, NULL, "cos", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "cos(angle) -> real", .help = N_ ("The cosine of an angle in radians."),
           .libm.unary = cos)
OPERATION (IMM_OP_TAN, NULL, "tan", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "tan(angle) -> real", .help = N_ ("The tangent of an angle in radians."),
           .libm.unary = tan)
OPERATION (IMM_OP_ASIN, NULL, "asin", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "asin(v) -> real", .help = N_ ("The angle in radians that has this sine."),
           .libm.unary = asin, .math = "arcsin")
OPERATION (IMM_OP_ACOS, NULL, "acos", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "acos(v) -> real",
           .help = N_ ("The angle in radians that has this cosine."), .libm.unary = acos,
           .math = "arccos")
OPERATION (IMM_OP_ATAN, NULL, "atan", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "atan(v) -> real",
           .help = N_ ("The angle in radians that has this tangent."), .libm.unary = atan,
           .math = "arctan")
OPERATION (IMM_OP_ATAN2, NULL, "atan2", IMM_BUILTIN_FUNCTION, .types = "rr>r",
           .signature = "atan2(y, x) -> real",
           .help = N_ ("The angle in radians of the point (x, y)."), .libm.binary = atan2)
OPERATION (IMM_OP_LOG10, NULL, "log10", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "log10(v) -> real",
           .help = N_ ("The logarithm to the base 10."),
           .flags = IMM_HIDES_QUIETLY, .libm.unary = log10, .math = "log" IMM_SUB ("10") "(%s)",
           .binds = BINDS (ATOM, OR, OR))
OPERATION (IMM_OP_LOG2, NULL, "log2", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "log2(v) -> real",
           .help = N_ ("The logarithm to the base 2."),
           .flags = IMM_HIDES_QUIETLY, .libm.unary = log2, .math = "log" IMM_SUB ("2") "(%s)",
           .binds = BINDS (ATOM, OR, OR))
OPERATION (IMM_OP_SINH, NULL, "sinh", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "sinh(v) -> real",
           .help = N_ ("The hyperbolic sine."),
           .flags = IMM_HIDES_QUIETLY, .libm.unary = sinh)
OPERATION (IMM_OP_COSH, NULL, "cosh", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "cosh(v) -> real",
           .help = N_ ("The hyperbolic cosine."),
           .flags = IMM_HIDES_QUIETLY, .libm.unary = cosh)
OPERATION (IMM_OP_TANH, NULL, "tanh", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "tanh(v) -> real",
           .help = N_ ("The hyperbolic tangent."),
           .flags = IMM_HIDES_QUIETLY, .libm.unary = tanh)
OPERATION (IMM_OP_HYPOT, NULL, "hypot", IMM_BUILTIN_FUNCTION, .types = "rr>r",
           .signature = "hypot(a, b) -> real",
           .help = N_ ("The distance from (0, 0) to the point (a, b)."),
           .flags = IMM_HIDES_QUIETLY, .libm.binary = hypot)
OPERATION (IMM_OP_SIGN, find_sign, "sign", IMM_BUILTIN_FUNCTION, .types = "r>i",
           .signature = "sign(v) -> int",
           .help = N_ ("1 for a number above 0, -1 for one below, and otherwise 0."),
           .flags = IMM_HIDES_QUIETLY, .math = "sgn")
OPERATION (IMM_OP_IS_NAN, NULL, "is_nan", IMM_BUILTIN_FUNCTION, .types = "r>b",
           .signature = "is_nan(v) -> bool", .help = N_ ("Whether the number is undefined."),
           .c = { "(__builtin_isnan (%s) != 0)" }, .math = "isnan")

/* Bits. A shift to the right brings in zeros, and one of 64 places or more gives 0. */
OPERATION (IMM_OP_BIT_AND, NULL, "bit_and", IMM_BUILTIN_FUNCTION, .types = "ii>i",
           .signature = "bit_and(a, b) -> int", .help = N_ ("The bits that are set in both."),
           .c = { "(%s & %s)" }, .math = "and")
OPERATION (IMM_OP_BIT_OR, NULL, "bit_or", IMM_BUILTIN_FUNCTION, .types = "ii>i",
           .signature = "bit_or(a, b) -> int", .help = N_ ("The bits that are set in either."),
           .c = { "(%s | %s)" }, .math = "or")
OPERATION (IMM_OP_BIT_XOR, NULL, "bit_xor", IMM_BUILTIN_FUNCTION, .types = "ii>i",
           .signature = "bit_xor(a, b) -> int", .help = N_ ("The bits in which the two differ."),
           .c = { "(%s ^ %s)" }, .math = "xor")
OPERATION (IMM_OP_SHIFT, NULL, "shift", IMM_BUILTIN_FUNCTION, .types = "ii>i",
           .signature = "shift(bits, places) -> int",
           .help = N_ ("Moves the bits left, or right if places is negative."),
           .c = { "imm_shift (%s, %s)" })

/* Random draws */
OPERATION (IMM_OP_UNIFORM, NULL, "uniform", IMM_BUILTIN_FUNCTION, .types = "rr>r",
           .signature = "uniform(a, b) -> real",
           .help = N_ ("Draws a number from a up to b, all equally likely."), .flags = IMM_DRAWS,
           .math = "Uniform")
OPERATION (IMM_OP_EXPONENTIAL, NULL, "exponential", IMM_BUILTIN_FUNCTION, .types = "r>r",
           .signature = "exponential(mean) -> real",
           .help = N_ ("Draws from the exponential distribution."), .flags = IMM_DRAWS,
           .math = "Exponential")
OPERATION (IMM_OP_NORMAL, NULL, "normal", IMM_BUILTIN_FUNCTION, .types = "rr>r",
           .signature = "normal(mean, sd) -> real",
           .help = N_ ("Draws from the normal distribution."), .flags = IMM_DRAWS, .math = "Normal")
OPERATION (IMM_OP_BERNOULLI, NULL, "bernoulli", IMM_BUILTIN_FUNCTION, .types = "r>b",
           .signature = "bernoulli(p) -> bool", .help = N_ ("Draws true with probability p."),
           .flags = IMM_DRAWS, .math = "Bernoulli")
OPERATION (IMM_OP_RANDINT, NULL, "randint", IMM_BUILTIN_FUNCTION, .types = "ii>i",
           .signature = "randint(a, b) -> int",
           .help = N_ ("Draws a whole number from a to b, both included."), .flags = IMM_DRAWS,
           .math = "DiscreteUniform")
OPERATION (IMM_OP_POISSON, NULL, "poisson", IMM_BUILTIN_FUNCTION, .types = "r>i",
           .signature = "poisson(mean) -> int", .help = N_ ("Draws from the Poisson distribution."),
           .flags = IMM_DRAWS, .math = "Poisson")
OPERATION (IMM_OP_BINOMIAL, NULL, "binomial", IMM_BUILTIN_FUNCTION, .types = "ir>i",
           .signature = "binomial(n, p) -> int",
           .help = N_ ("Draws the number of successes in n trials."), .flags = IMM_DRAWS,
           .math = "Binomial")
OPERATION (IMM_OP_GAMMA, NULL, "gamma", IMM_BUILTIN_FUNCTION, .types = "rr>r",
           .signature = "gamma(shape, scale) -> real",
           .help = N_ ("Draws from the gamma distribution; with a whole shape, Erlang’s."),
           .flags = IMM_DRAWS, .math = "Gamma")
OPERATION (IMM_OP_LOGNORMAL, NULL, "lognormal", IMM_BUILTIN_FUNCTION, .types = "rr>r",
           .signature = "lognormal(mu, sd) -> real",
           .help = N_ ("Draws a number whose logarithm is normal."), .flags = IMM_DRAWS,
           .math = "Lognormal")
OPERATION (IMM_OP_WEIBULL, NULL, "weibull", IMM_BUILTIN_FUNCTION, .types = "rr>r",
           .signature = "weibull(shape, scale) -> real",
           .help = N_ ("Draws from the Weibull distribution."), .flags = IMM_DRAWS,
           .math = "Weibull")
OPERATION (IMM_OP_TRIANGULAR, NULL, "triangular", IMM_BUILTIN_FUNCTION, .types = "rrr>r",
           .signature = "triangular(low, mode, high) -> real",
           .help = N_ ("Draws from the triangular distribution."), .flags = IMM_DRAWS,
           .math = "Triangular")
OPERATION (IMM_OP_WEIGHTED, NULL, "weighted", IMM_BUILTIN_FUNCTION, .types = "w>i",
           .signature = "weighted(weights) -> int",
           .help = N_ ("Draws a position in the list, each in proportion to its weight."),
           .flags = IMM_DRAWS, .math = "Categorical")
/* The operand is a `random` parameter. See imm_vm_read_random (). */
OPERATION (IMM_OP_READ_RANDOM, NULL, "draw", IMM_BUILTIN_INTERNAL, .types = "a>e",
           .flags = IMM_DRAWS, .math = "%s", .binds = BINDS (ATOM, ATOM, ATOM))

/* Texts, lists and maps */
OPERATION (IMM_OP_JOIN, join, "+", IMM_BUILTIN_INTERNAL, .types = "tt>t", .math = "%s · %s",
           .binds = BINDS (PRODUCT, PRODUCT, PRODUCT))
OPERATION (IMM_OP_APPEND, extend_text, "append", IMM_BUILTIN_INTERNAL, .types = "tt>",
           .flags = IMM_MUTATES)
OPERATION (IMM_OP_PREPEND, extend_text, "prepend", IMM_BUILTIN_INTERNAL, .types = "tt>",
           .flags = IMM_MUTATES)
OPERATION (IMM_OP_LENGTH, NULL, "len", IMM_BUILTIN_INTERNAL, .types = "a>i", .cost = 2,
           .math = "|%s|", .binds = BINDS (ATOM, OR, OR))
OPERATION (IMM_OP_PUSH, push, "push", IMM_BUILTIN_METHOD, .types = "le>", .signature = "push(item)",
           .help = N_ ("Adds an item at the end of a list."), .flags = IMM_MUTATES,
           .math = "%s · ⟨%s⟩", .binds = BINDS (PRODUCT, PRODUCT, OR))
OPERATION (IMM_OP_POP_FRONT, pop_front, "pop_front", IMM_BUILTIN_METHOD, .types = "l>e",
           .signature = "pop_front()",
           .help = N_ ("Removes the first item of a list and gives it."), .flags = IMM_MUTATES,
           .math = "tail", .math_result = "head")
OPERATION (IMM_OP_POP_BACK, pop_back, "pop_back", IMM_BUILTIN_METHOD, .types = "l>e",
           .signature = "pop_back()", .help = N_ ("Removes the last item of a list and gives it."),
           .flags = IMM_MUTATES, .math = "front", .math_result = "last")
OPERATION (IMM_OP_INSERT, insert, "insert", IMM_BUILTIN_METHOD, .types = "lie>",
           .signature = "insert(position, item)",
           .help = N_ ("Puts an item into a list at that position, from 0."), .flags = IMM_MUTATES)
OPERATION (IMM_OP_INSERT_BY, insert_in_order, "insert_by", IMM_BUILTIN_METHOD, .types = "lfe>",
           .signature = "insert_by(field, item)",
           .help = N_ ("Puts a record into a list that is ordered by that field, after its equals."),
           .flags = IMM_MUTATES | IMM_ORDERS, .math = "insertSorted")
OPERATION (IMM_OP_INSERT_SORTED, insert_in_order, "insert_sorted", IMM_BUILTIN_METHOD, .types = "le>",
           .signature = "insert_sorted(item)",
           .help = N_ ("Puts a number into a list that is in rising order, after its equals."),
           .flags = IMM_MUTATES | IMM_ORDERS, .math = "insertSorted")
OPERATION (IMM_OP_REMOVE, remove_part, "remove", IMM_BUILTIN_METHOD, .types = "ck>e",
           .signature = "remove(position or key)",
           .help = N_ ("Removes an item from a list or a map and gives it."), .flags = IMM_MUTATES)
OPERATION (IMM_OP_CLEAR, clear, "clear", IMM_BUILTIN_METHOD, .types = "c>", .signature = "clear()",
           .help = N_ ("Empties a list or a map."), .flags = IMM_MUTATES)
OPERATION (IMM_OP_HAS, find_item, "has", IMM_BUILTIN_METHOD, .types = "le>b",
           .signature = "has(item) -> bool", .help = N_ ("Whether a list has that item."))
OPERATION (IMM_OP_HAS_KEY, has_key, "has", IMM_BUILTIN_METHOD, .types = "mk>b",
           .signature = "has(key) -> bool", .help = N_ ("Whether a map has that key."))
OPERATION (IMM_OP_KEYS, list_entries, "keys", IMM_BUILTIN_METHOD, .types = "m>K",
           .signature = "keys()", .help = N_ ("A map’s keys as a list, in the order of insertion."))
OPERATION (IMM_OP_VALUES, list_entries, "values", IMM_BUILTIN_METHOD, .types = "m>E",
           .signature = "values()",
           .help = N_ ("A map’s values as a list, in the order of its keys."),
           .flags = IMM_HIDES_QUIETLY)
OPERATION (IMM_OP_CONCATENATE, imm_concatenate, "+", IMM_BUILTIN_INTERNAL, .types = "ll>l",
           .math = "%s · %s", .binds = BINDS (PRODUCT, PRODUCT, PRODUCT))
OPERATION (IMM_OP_INDEX_OF, find_item, "index_of", IMM_BUILTIN_METHOD, .types = "le>i",
           .signature = "index_of(item) -> int",
           .help = N_ ("The first position of that item in a list, or -1 if it is not there."),
           .flags = IMM_HIDES_QUIETLY, .math = "indexOf")
OPERATION (IMM_OP_SLICE, imm_slice, "slice", IMM_BUILTIN_FUNCTION, .types = "lii>l",
           .signature = "slice(list, from, to)",
           .help = N_ ("The items from one position up to, but without, another."),
           .flags = IMM_HIDES_QUIETLY)
OPERATION (IMM_OP_FILLED, imm_fill, "filled", IMM_BUILTIN_FUNCTION, .types = "ia>E",
           .signature = "filled(n, item)",
           .help = N_ ("A list of n copies of the item."),
           .flags = IMM_HIDES_QUIETLY)
OPERATION (IMM_OP_SORT, imm_sort, "sort", IMM_BUILTIN_METHOD, .types = "l>",
           .signature = "sort()",
           .help = N_ ("Puts a list of numbers, texts or enum members in rising order."),
           .flags = IMM_MUTATES | IMM_ORDERS | IMM_HIDES_QUIETLY)
OPERATION (IMM_OP_SORT_BY, imm_sort, "sort_by", IMM_BUILTIN_METHOD, .types = "lf>",
           .signature = "sort_by(field)",
           .help = N_ ("Puts records in rising order of that field. Equal ones keep their order."),
           .flags = IMM_MUTATES | IMM_ORDERS | IMM_HIDES_QUIETLY, .math = "sort")
OPERATION (IMM_OP_REVERSE, imm_reverse, "reverse", IMM_BUILTIN_METHOD, .types = "l>",
           .signature = "reverse()",
           .help = N_ ("Turns a list back to front."),
           .flags = IMM_MUTATES | IMM_HIDES_QUIETLY)
OPERATION (IMM_OP_SHUFFLE, imm_shuffle, "shuffle", IMM_BUILTIN_METHOD, .types = "l>",
           .signature = "shuffle()",
           .help = N_ ("Puts a list in a random order."),
           .flags = IMM_MUTATES | IMM_SEEDED | IMM_HIDES_QUIETLY)
OPERATION (IMM_OP_TABLE, imm_copy_table, "table", IMM_BUILTIN_INTERNAL, .types = "ta>E",
           .math = IMM_WORD ("table") "(%s)", .binds = BINDS (ATOM, OR, OR))
OPERATION (IMM_OP_FORMAT, imm_format_real, "format", IMM_BUILTIN_FUNCTION, .types = "ri>t",
           .signature = "format(v, decimals) -> text",
           .help = N_ ("The number as a text with that many decimals."),
           .flags = IMM_HIDES_QUIETLY, .cost = 120)

/* Statistics */
OPERATION (IMM_OP_MEDIAN, imm_quantile, "median", IMM_BUILTIN_FUNCTION, .types = "v>r",
           .signature = "median(values) -> real",
           .help = N_ ("The middle value of a list, or the average of the middle two."),
           .flags = IMM_HIDES_QUIETLY)
OPERATION (IMM_OP_QUANTILE, imm_quantile, "quantile", IMM_BUILTIN_FUNCTION, .types = "vr>r",
           .signature = "quantile(values, p) -> real",
           .help = N_ ("The value that a share p of the list, from 0 to 1, lies below."),
           .flags = IMM_HIDES_QUIETLY)
OPERATION (IMM_OP_SD, imm_standard_deviation, "sd", IMM_BUILTIN_FUNCTION, .types = "v>r",
           .signature = "sd(values) -> real",
           .help = N_ ("The standard deviation of a sample, dividing by n - 1."),
           .flags = IMM_HIDES_QUIETLY)

/* Notes to the user */
OPERATION (IMM_OP_PRINT, imm_note, "print", IMM_BUILTIN_FUNCTION, .types = "s>",
           .signature = "print(a, b, …)",
           .help = N_ ("Shows these values among the events, with the time and the component."),
           .flags = IMM_NOTES | IMM_HIDES_QUIETLY, .cost = 120)
OPERATION (IMM_OP_WARN, imm_note, "warn", IMM_BUILTIN_FUNCTION, .types = "t>",
           .signature = "warn(message)",
           .help = N_ ("Gives a warning, once for each component, and lets the run go on."),
           .flags = IMM_NOTES | IMM_HIDES_QUIETLY)

/* Port arrays; ImmExpr.index is the declared port. The first checks an index against the size, whose
 * span is the array's name, and adds the first member's number. The others take such a number. */
OPERATION (IMM_OP_MEMBER_PORT, number_member, "member", IMM_BUILTIN_INTERNAL, .types = "iii>i",
           .cost = 4)
OPERATION (IMM_OP_MEMBER_BAG, collect_member_bag, "values", IMM_BUILTIN_INTERNAL, .types = "i>a")
OPERATION (IMM_OP_MEMBER_BAG_SIZE, count_member_bag, "len", IMM_BUILTIN_INTERNAL, .types = "i>i")
/* clang-format on */

#undef OPERATION
