"""The harness runs for minutes and needs atheris, so pytest leaves it alone."""

collect_ignore_glob = ["fuzz_*.py"]
