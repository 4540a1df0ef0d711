"""Immediate and delayed adjustment, after Frijns, Van de Klundert and Van Nunen (2017). Equation numbers are theirs."""
