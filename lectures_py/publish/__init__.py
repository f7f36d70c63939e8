"""Turn the chapters into a website, notebooks and a PDF."""
