"""802.11: channels, rates, airtime and antennas."""
