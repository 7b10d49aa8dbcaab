"""What it takes to build a design: places that can be measured out, cables, and what to buy."""
