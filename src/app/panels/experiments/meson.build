app_sources += files(
  'clause-row.c',
  'experiment-form.c',
  'experiments-panel.c',
  'new-experiment.c',
  'pick-lists.c',
  'result-table.c',
  'sweep-results.c',
  'sweep-view.c',
)
ui_resources += [
  'ui/experiments/form.ui',
  'ui/experiments/pane.ui',
  'ui/experiments/style.css',
  'ui/experiments/sweep-view.ui',
]
