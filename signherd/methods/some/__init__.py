"""Whether some weighting is herdable: an example, or a proof that there is none."""
