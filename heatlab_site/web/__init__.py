"""What holds for every request: headers, size limits, repeated forms, failures and the health check."""
