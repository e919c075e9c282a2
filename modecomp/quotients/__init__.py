"""Quotient graphs and compression."""
