"""The pages of sweeps and studies."""
