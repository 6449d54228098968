app_sources += files(
  'course.c',
  'document.c',
  'drafts.c',
  'examples.c',
  'job.c',
  'problem-text.c',
  'storage.c',
)
