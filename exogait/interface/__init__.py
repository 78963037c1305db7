"""The functions that `import exogait` offers. Each checks its arguments, and calls the packages."""
