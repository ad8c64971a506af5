"""One module per question, tying its verdict to the claims that its certificates prove."""
