# Extension modules of kplex_fast.ingest.
