"""The statutory standard rule (Regeling Pensioenwet art. 21, bijlage 2a) on a fund's members."""
