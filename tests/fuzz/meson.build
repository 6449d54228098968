# `build-aux/fuzz` builds these with Clang. With any compiler they are checked by the linter.
foreach name : ['devs', 'cdpp', 'events', 'grid', 'rle']
  executable(
    'fuzz-' + name, 'fuzz-' + name + '.c', 'fuzzing.c', 'mutator.c',
    link_args: '-fsanitize=fuzzer',
    dependencies: core,
    build_by_default: false,
  )
endforeach
