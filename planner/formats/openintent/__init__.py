"""OpenIntent 2.0.1 (.zip), the open format that Hamina reads."""
