"""Workbooks. calamine reads their values, and a module for each format finds what it leaves out.

calamine turns an error into a blank, and gives neither formulas nor number formats.
"""
