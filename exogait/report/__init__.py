"""Figures and pages. `page.write_report` turns a run's result files into one HTML page.

Each other module makes one section, from the pictures and tables of `blocks`.
"""
