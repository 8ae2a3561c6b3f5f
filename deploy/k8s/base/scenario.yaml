# MAPC against LCE and Prob on a 30x30 grid.
# Zhang and Zhang, "Multi-attribute Probability Caching Algorithm in Named Data Network", 2020,
# section 3.1. Values marked "open" are our choice, because the paper gives none.
version: 1
seed: 1
repeats: 3                 # open; each seed places the clients and the producer anew
warmup: 0s                 # the paper plots the caches filling from empty
duration: 60s              # open; the paper's plots run past 200 s

topology:
  grid: {rows: 30, columns: 30}
  links:
    bandwidth: 10Mbps
    delay: 1ms             # open; the paper says only that routers are 1 km apart
    queue: 100             # open

routers:
  capacity: 100
  eviction: lru            # open

producers:
  - prefix: /video
    at: {random: 1}
    contents: 10000        # open
    payload: 64B           # open; all 9,000 Data a second fit on one link (8.2 Mbps)

clients:
  - prefix: /video
    at: {random: 30}
    rate: 300/s
    arrivals: constant     # open
    popularity: {name: zipf, alpha: 0.7}   # open
    private_share: 0.2     # open; MAPC never keeps private Data, the others do

sweep:
  routers.placement:
    - lce
    - {name: prob, p: 0.5}
    - {name: mapc, mode: threshold, constant: 30}   # the paper's text: keep if the score passes q = 0.5
    - {name: mapc, mode: random, constant: 30}      # the same score used as a probability
