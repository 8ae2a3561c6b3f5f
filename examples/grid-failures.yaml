# The 900-router grid of mapc-grid.yaml loses a tenth of its links for 10 s, under MAPC, LCE and Prob.
# Routes follow a second later. Until then, only caches on the client's side of a break can answer.
version: 1
seed: 1
repeats: 3                 # each seed draws the clients, the producer and the links that fail
warmup: 15s
duration: 25s

topology:
  grid: {rows: 30, columns: 30}
  links: {bandwidth: 10Mbps, delay: 1ms, queue: 100}

routing: {reconverge: 1s}

routers: {capacity: 100, eviction: lru}

producers:
  - {prefix: /video, at: {random: 1}, contents: 10000, payload: 64B}

clients:
  - at: {random: 30}
    rate: 100/s
    popularity: {name: zipf, alpha: 0.7}
    private_share: 0.2
    retransmit_after: 300ms
    retries: 1             # so a request fails after 600 ms, before the routes have changed

events:
  - {at: 20s, link: {share: 0.1}, state: down, until: 30s}

sweep:
  routers.placement:
    - lce
    - {name: prob, p: 0.5}
    - {name: mapc, mode: threshold, constant: 30}
    - {name: mapc, mode: random, constant: 30}
