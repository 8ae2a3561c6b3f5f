# Two attacks on a tree, and what they cost the viewers, whose results are those of their group.
# From 30 s to 40 s, Interests that nobody answers fill the PITs, which then turn the viewers' away.
# From 55 s to 70 s, requests for unpopular contents push the viewers' out of the caches.
version: 1
seed: 1
repeats: 3
warmup: 20s
duration: 65s

topology:
  tree: {fanout: 2, depth: 4}
  links: {bandwidth: 100Mbps, delay: 5ms}

routers: {capacity: 200, placement: lce, pit_size: 500}

producers:
  - {prefix: /video, at: root, contents: 5000}

clients:
  - {name: viewers, at: leaves, rate: 100/s, popularity: {name: zipf, alpha: 0.9}, retransmit_after: 200ms, retries: 1}
  - {name: flooders, at: {among: leaves, random: 2}, rate: 400/s, unanswered_share: 1, retries: 0, start: 30s, stop: 40s}
  - {name: polluters, at: leaves, rate: 300/s, popularity: uniform, retries: 0, start: 55s, stop: 70s}

sweep:
  routers.eviction: [lru, s3-fifo]
