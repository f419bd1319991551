extends:
  - recommended-strict
telemetry: off
rules:
  # The service runs on the user's own machine.
  no-server-example.com: off
  # A probe or a fixed document has nothing to refuse.
  operation-4xx-response: off
