core_sources += files(
  'anticipation.c',
  'cycle.c',
  'errors.c',
  'event-list.c',
  'inputs.c',
  'observers.c',
  'routes.c',
  'selector.c',
  'simulator.c',
  'snapshot.c',
  'sort.c',
)
