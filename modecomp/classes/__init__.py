"""Recognition of graph classes with certificates, and transitive orientation."""
