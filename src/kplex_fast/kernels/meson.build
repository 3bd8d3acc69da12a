shared_flags = cc.get_supported_arguments(
  # Floating point only suggests weights, so it may be rearranged into vectors.
  '-fassociative-math', '-fno-signed-zeros', '-fno-trapping-math', '-ffinite-math-only',
  # Unroll the loops over a narrow set's words, and leave those words in general registers.
  # With these, -O2 runs as fast as -O3 and compiles in half the time.
  '-fpeel-loops', '-ftree-vectorize', '-fvect-cost-model=very-cheap', '-fno-tree-slp-vectorize',
  # The engine is one unit of small functions. At the default limits GCC stops inlining partway
  # through it, which costs up to a fifth on dense graphs.
  '--param=inline-unit-growth=400', '--param=large-function-growth=400',
  '--param=max-inline-insns-single=600',
)
avx2_flags = ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt']
avx512_flags = ['-mavx512f', '-mavx512bw', '-mavx512vl', '-mavx512dq', '-mprefer-vector-width=512']

builds = {'portable': []}
if host_machine.cpu_family() == 'x86_64'
  builds += {
    'avx2': ['-DKPLEX_AVX2'] + avx2_flags,
    'avx512': ['-DKPLEX_AVX512'] + avx2_flags + avx512_flags,
  }
endif

foreach name, flags : builds
  py.extension_module(
    name,
    name + '.pyx',
    c_args: shared_flags + flags,
    override_options: get_option('optimization') == '3' ? ['optimization=2'] : [],
    subdir: 'kplex_fast/kernels',
    install: true,
  )
endforeach
py.extension_module('cpu', 'cpu.pyx', subdir: 'kplex_fast/kernels', install: true)
