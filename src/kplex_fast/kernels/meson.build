# Floating point only suggests weights, so it may be rearranged into vectors.
engine_flags = cc.get_supported_arguments(
  '-fassociative-math', '-fno-signed-zeros', '-fno-trapping-math', '-ffinite-math-only',
)
if cc.get_id() == 'gcc'
  engine_flags += cc.get_supported_arguments(
    # Unroll the loops over a narrow set's words, and leave those words in general registers.
    # With these, -O2 runs as fast as -O3 and compiles in half the time.
    '-fpeel-loops', '-ftree-vectorize', '-fvect-cost-model=very-cheap', '-fno-tree-slp-vectorize',
    # Nor may those loops become vectors, whose loads stall on words that were just stored.
    '--param=min-vect-loop-bound=3',
    # The engine is one unit of small functions. At the default limits GCC stops inlining partway
    # through it, which costs up to a fifth on dense graphs.
    '--param=inline-unit-growth=400', '--param=large-function-growth=400',
    '--param=max-inline-insns-single=600',
  )
  if host_machine.system() == 'windows'
    # There GCC puts AVX vectors on a stack that it has not aligned for them.
    engine_flags += cc.get_supported_arguments('-Wa,-muse-unaligned-vector-move')
  endif
endif

# The instruction sets of this family of processors, slowest first, as in processor.h.
set_flags = {'portable': []}
if host_machine.cpu_family() == 'x86_64'
  avx2_flags = ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt']
  avx512_flags = ['-mavx512f', '-mavx512bw', '-mavx512vl', '-mavx512dq', '-mprefer-vector-width=512']
  set_flags += {
    'avx2': ['-DKPLEX_AVX2'] + avx2_flags,
    'avx512': ['-DKPLEX_AVX512'] + avx2_flags + avx512_flags,
  }
elif host_machine.cpu_family() == 'aarch64'
  set_flags += {'neon': ['-DKPLEX_NEON']}
endif

wanted = get_option('isa')
if 'native' in wanted
  if meson.is_cross_build()
    wanted += 'all'
  else
    probe = cc.run(
      '#include <stdio.h>\n#include "processor.h"\nint main(void) { puts(runnable_sets()); }',
      include_directories: include_directories('.'),
      name: 'the instruction sets of this processor',
    )
    wanted += probe.compiled() and probe.returncode() == 0 ? probe.stdout().split()[-1] : 'all'
  endif
endif
foreach name : wanted
  if name not in set_flags and name not in ['native', 'all']
    error('-Disa=@0@ is not for @1@ processors'.format(name, host_machine.cpu_family()))
  endif
endforeach

# One translation to C serves every instruction set. Only the module's entry point is renamed.
engine_c = custom_target(
  input: 'engine.pyx',
  output: 'engine.c',
  depfile: 'engine.c.dep',
  command: [cython.cmd_array(), cython_flags, '--depfile', '@INPUT@', '-o', '@OUTPUT@'],
)

# The portable build is always there, so that an install still runs on a lesser processor.
# Unless it was asked for it is only a spare, barely optimized because that compiles quickly.
portable_is_spare = 'portable' not in wanted and 'all' not in wanted
compiled_sets = []
foreach name, flags : set_flags
  if name == 'portable' and portable_is_spare
    optimization = ['optimization=g']
  elif name in wanted or 'all' in wanted
    optimization = get_option('optimization') == '3' ? ['optimization=2'] : []
    flags += engine_flags
  else
    continue
  endif
  compiled_sets += name
  py.extension_module(
    name,
    engine_c,
    c_args: flags + ['-DPyInit_engine=PyInit_' + name],
    override_options: optimization,
    subdir: 'kplex_fast/kernels',
    install: true,
  )
endforeach

py.extension_module(
  'cpu',
  'cpu.pyx',
  c_args: [
    '-DKPLEX_COMPILED_SETS="@0@"'.format(' '.join(compiled_sets)),
    '-DKPLEX_PORTABLE_IS_SPARE=@0@'.format(portable_is_spare.to_int()),
  ],
  subdir: 'kplex_fast/kernels',
  install: true,
)
