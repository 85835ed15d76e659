"""HTTP alone: endpoints, statuses, headers and the web pages. The work is done in `service`."""
