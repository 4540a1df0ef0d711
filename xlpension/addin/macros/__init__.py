"""How a button reaches Python: its declaration, its VBA and the exchange between the two."""
