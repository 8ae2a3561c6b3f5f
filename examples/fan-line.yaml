# The eight mechanisms of Fan, Shannigrahi, Papadopoulos and Partridge, "Discovering in-network Caching
# Policies in NDN Networks from a Measurement Perspective", on their line of ten routers:
#
#     ndnemu discover examples/fan-line.yaml
#
# The slides give no cache size, link or cross traffic; those here are our choice.
version: 1
seed: 1
warmup: 5s
duration: 10s    # for `ndnemu run`; a discovery lasts as long as its probe

topology:
  line: {routers: 10}
  links: {bandwidth: 10Mbps, delay: 1ms}

routers: {capacity: 100, eviction: fifo}

producers:
  - {prefix: /video, at: [r9], contents: 10000}

# Cross traffic at the probe's end. For the server's end, add --set clients.0.at=r7 --at r0.
clients:
  - {prefix: /video, at: [r0], rate: 300/s, popularity: {name: zipf, alpha: 0.8}}

sweep:
  routers.placement:
    - lce
    - lcd
    - label
    - {name: prob, p: 0.2}
    - {name: prob, p: 0.5}
    - {name: prob, p: 0.8}
    - probcache-weight
    - probcache-inv
