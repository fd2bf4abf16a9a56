"""Drawings in DXF, through ezdxf."""
