"""A script that is over at once."""

greeting = "hello"  # @begin
