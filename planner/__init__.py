"""Plan Wi-Fi in buildings."""
