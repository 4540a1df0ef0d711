"""What the law says: its figures in `values.toml`, and in `limits` what testing one of them gives."""

from xlpension.law.values import LAW, Law, law_on

__all__ = ["LAW", "Law", "law_on"]
