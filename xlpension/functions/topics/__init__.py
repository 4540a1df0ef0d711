"""One module per topic; the catalogue finds every function that is declared in one."""
