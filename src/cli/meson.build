cli_files = [
  'arguments.c',
  'check-command.c',
  'cluster.c',
  'export-command.c',
  'import-command.c',
  'lump-command.c',
  'main.c',
  'prune-command.c',
  'run-command.c',
  'steps.c',
  'sweep-command.c',
  'terminal.c',
  'test-command.c',
  'verify-command.c',
]
cli_sources = files(cli_files)
