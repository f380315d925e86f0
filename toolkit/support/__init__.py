"""What every room needs: limits, the wording of messages, output files, optional extras."""
