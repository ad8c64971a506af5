"""One file per question: try methods within a deadline, verify, return."""
