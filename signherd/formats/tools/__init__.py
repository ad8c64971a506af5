"""The files of modelling tools: food webs, cognitive maps, causal loops and logical models."""
