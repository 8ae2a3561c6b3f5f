version: 1
seed: 1
repeats: 2
warmup: 1s
duration: 2s
sample_every: 1s
topology:
  tree: {fanout: 2, depth: 2}
  links: {bandwidth: 10Mbps, delay: 1ms, queue: 100, loss: 0.01}
  access_links: {bandwidth: unlimited, delay: 0s, queue: 100, loss: 0}
packets:
  interest_size: 40B
  data_overhead: 50B
routers:
  capacity: 3
  placement: {name: prob, p: 0.5}
  strategy: best-route
producers:
  - {prefix: /p, at: root, contents: 6, payload: 1024B}
clients:
  - prefix: /p
    at: leaves
    per_router: 1
    rate: 20/s
    arrivals: poisson
    popularity: {name: zipf, alpha: 0.8, q: 0}
    private_share: 0
    lifetime: 2s
    retries: 3
    start: 0s
metrics:
  contents: 100
  request_log: false
sweep:
  routers.eviction: [fifo]
