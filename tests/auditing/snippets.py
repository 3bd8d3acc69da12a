def run_snippet(source, **scope):
    """Run the one test that `source` defines, with `scope` as the names around it."""
    exec(source, scope)
    (test,) = (value for name, value in scope.items() if name.startswith("test_"))
    test()
