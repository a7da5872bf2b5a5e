"""The round trip to Moodle and Canvas: submissions in, marks and feedback out."""
