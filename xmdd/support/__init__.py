"""What every layer may use: files, progress, deep recursion, and work over an executor."""
