app_sources += files(
  'check-batch.c',
  'check-row.c',
  'exercise-panel.c',
  'handout-dialog.c',
  'prose.c',
  'quiz.c',
)
ui_resources += [
  'ui/exercise/handout-dialog.ui',
  'ui/exercise/pane.ui',
  'ui/exercise/quiz.ui',
  'ui/exercise/style.css',
]
