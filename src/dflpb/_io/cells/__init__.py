"""From bytes to sheets of cells, whatever the file's type."""
