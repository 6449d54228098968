core_sources += files(
  'analysis.c',
  'arithmetic-instructions.c',
  'atomic.c',
  'compile-expression.c',
  'compile-statement.c',
  'compiler.c',
  'control-instructions.c',
  'devs-instructions.c',
  'list-operations.c',
  'object-instructions.c',
  'operations.c',
  'random-parameters.c',
  'random-variates.c',
  'runtime.c',
  'text-operations.c',
  'vm.c',
)

core_resources += [
  'src/vm/arithmetic.embed.h',
]
