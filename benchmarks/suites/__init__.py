"""One module for each benchmark. `benchmarks.__main__` says what a module must hold."""
