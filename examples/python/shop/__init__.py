"""A small shop: stock, payments and orders."""
