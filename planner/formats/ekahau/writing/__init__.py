"""A plan as an .esx file. One that came from Ekahau is its own file again, with only the user's changes made to it."""
