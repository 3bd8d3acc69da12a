"""Timing solvers on a suite of instances, for `kplex bench`.

Data flows one way: suite → `campaign` → one `Run` a line in the `store` → `verdicts` → `table`.
"""
