"""From a file or a Python object to an `InputGraph`. A reader is imported on first use."""
