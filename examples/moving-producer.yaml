# A producer moves to a random router about every 10 s, and routes find it 2 s later.
# Meanwhile only caches answer, so the larger they are, the fewer requests fail.
version: 1
seed: 1
repeats: 3                 # each seed has other moves, and all capacities meet the same ones
warmup: 20s
duration: 60s

topology:
  grid: {rows: 6, columns: 6}
  links: {bandwidth: 100Mbps, delay: 5ms}

routing: {reconverge: 2s}

routers: {placement: lce, eviction: lru}

producers:
  - {name: camera, prefix: /clips, at: r0, contents: 2000}

clients:
  - at: {random: 10}
    rate: 50/s
    popularity: {name: zipf, alpha: 0.9}
    retransmit_after: 250ms
    retries: 2

events:
  - {at: 20s, move: camera, to: all, every: 10s}

sweep:
  routers.capacity: [0, 50, 500]
