"""Commands for those who change the code. They are not in the wheel."""
