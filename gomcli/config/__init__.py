"""YAML files to frozen, validated records."""
