"""Whether almost every weighting is herdable, or the failures fill an open set."""
