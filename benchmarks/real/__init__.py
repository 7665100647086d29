"""xmdd beside its peers on arithmetic, ciphers, constraints and tables."""
