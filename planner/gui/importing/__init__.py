"""The dialog that turns a drawing into floors."""
