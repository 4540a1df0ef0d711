"""The workbooks of the simulations: one frame, and a layout for each model."""
