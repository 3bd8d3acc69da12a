foreach module : ['adjacency', 'cells', 'numbering', 'scanner']
  py.extension_module(module, module + '.pyx', subdir: 'kplex_fast/ingest', install: true)
endforeach
