"""One module for each file format. `xmdd.frontend.loading` lists them and picks one."""
