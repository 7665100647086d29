"""The exporters. They install as `xmdd.backends`, whose own `__init__` lists them."""
