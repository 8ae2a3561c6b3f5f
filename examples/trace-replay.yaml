# Replays a small made-up trace at its own times, with one client for each of its four users.
# docs/traces.md describes the formats. Without a duration, the run ends with the trace.
version: 1

topology:
  tree: {fanout: 2, depth: 3}

routers:
  capacity: 3

producers:
  - {prefix: /site, at: root}

clients:
  - prefix: /site
    at: leaves
    arrivals: trace
    trace:
      file: trace-replay.csv
      name_column: url
      time_column: time_ms
      time_unit: 1ms
      client_column: user

metrics:
  request_log: true

sweep:
  routers.placement: [lce, lcd]
