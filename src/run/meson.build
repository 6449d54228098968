core_sources += files(
  'compilation.c',
  'engines.c',
  'probe.c',
  'run.c',
  'sharing.c',
  'slab.c',
  'spaces.c',
  'verify.c',
)
