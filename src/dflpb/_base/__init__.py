"""What every layer uses: errors, validation, names, text, files and the machine's resources."""
