"""The exact condition on the weights under which a network fails."""
