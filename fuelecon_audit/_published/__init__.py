"""EPA's own files, mapped onto the topics of the regulation."""
