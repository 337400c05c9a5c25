"""A folder for each part of the regulation, with its columns, quantities, equations and checks."""
