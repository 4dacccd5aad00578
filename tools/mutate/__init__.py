"""Mutation testing of the rules of A.001."""
