"""Results as HTML: a report to send, and views in a notebook."""
