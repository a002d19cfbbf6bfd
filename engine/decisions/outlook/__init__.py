"""The failures to come if practice goes on as it has, and the test of that outlook on the log's own past."""
