"""The notebooks: made from the chapters, and handed out in two editions."""
