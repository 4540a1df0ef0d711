"""The Waarderingskader of Balter (2019); see docs/methods/waarderingskader.md."""
