core_sources += files(
  'analysis.c',
  'arithmetic.c',
  'atomic.c',
  'compile-expression.c',
  'compile-statement.c',
  'compiler.c',
  'control.c',
  'draws.c',
  'objects.c',
  'operations.c',
  'protocol.c',
  'runtime.c',
  'vm.c',
)

core_resources += [
  'src/vm/arithmetic.embed.h',
]
