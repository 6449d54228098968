cli_files = [
  'arguments.c',
  'check-command.c',
  'export-command.c',
  'import-command.c',
  'load-and-run.c',
  'lump-command.c',
  'main.c',
  'mpi-ranks.c',
  'output-names.c',
  'printing.c',
  'time-series.c',
  'prune-command.c',
  'run-command.c',
  'sweep-command.c',
  'test-command.c',
  'verify-command.c',
]
cli_sources = files(cli_files)
