"""Edge lists and matrices, in delimited text and in workbooks."""
