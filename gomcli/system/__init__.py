"""A system file and a scenario, put together from the components and prepared for a run."""
