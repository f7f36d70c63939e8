"""Barrier options, all priced by images."""
