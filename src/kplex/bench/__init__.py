"""Timing solvers on a suite, and the paper's `experiments`, for `kplex bench`.

Data flows one way: graphs → the `campaign`'s tasks → `runners` → `slots` → one `Run` a line in the
`store` → `verdicts` → tables and plots.
"""
