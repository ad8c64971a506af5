"""Pictures of networks and trajectories. Matplotlib is an extra, loaded only to draw."""
