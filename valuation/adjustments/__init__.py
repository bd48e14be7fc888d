"""From profiles to adjustments."""
