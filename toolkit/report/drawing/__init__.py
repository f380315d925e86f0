"""Pictures of answers. Only `text` can be imported without the extra `plot`."""
