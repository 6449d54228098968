# `meson compile -C _build bench` prints the table; _build/tests/bench/imminent-bench NAME… a part.
benchmarks = run_command('sh', '-c', 'ls bench-*.c', check: true).stdout().split()
references = run_command('sh', '-c', 'ls reference-*.c', check: true).stdout().split()

entries = ''
foreach path : benchmarks
  entries += 'BENCH_ENTRY (@0@) '.format(fs.stem(path).underscorify())
endforeach
bench_config = configuration_data({'BENCHMARKS': entries + ' '})
bench_config.set_quoted('BENCH_FOLDER', meson.current_source_dir())
configure_file(output: 'bench-config.h', configuration: bench_config)

# What Imminent is measured against gets the compiler's best.
reference = static_library(
  'reference', references,
  c_args: cc.get_supported_arguments('-O3', '-march=native'),
  include_directories: test_includes,
  dependencies: core,
  build_by_default: false,
)
bench = executable(
  'imminent-bench', 'harness.c', benchmarks,
  link_with: reference,
  include_directories: test_includes,
  dependencies: core,
  build_by_default: false,
)
run_target('bench', command: bench)
