"""What the book is worth. Pure functions of book, market and policy, except `booking`."""
