# Figures 6-7 and 6-13 of Rezazad's thesis on CCndnS (2014): the request rate at which the routers of the
# X-Y topology saturate. Its serial router is serial with lce; its ndn||mem is parallel with ccndns.
#
# Links are unlimited, so that only memories saturate: with the thesis's 300 Gbps and chunks of 9 KB, the
# links would be full before any memory is. The thesis leaves their delay open.
version: 1
repeats: 5
warmup: 0.5ms               # 100 downloads at 1000/s, which fill the stores many times over
duration: 1ms

topology:
  routers:
    - {name: x1, x: 0, y: 0}
    - {name: x2, x: 1, y: 0}
    - {name: x3, x: 2, y: 0}
    - {name: x4, x: 3, y: 0}
    - {name: y1, x: 1.5, y: 1}
    - {name: y2, x: 1.5, y: -1}
  edges: [[x1, x2], [x2, x3], [x3, x4], [y1, x2], [y1, x3], [y2, x2], [y2, x3]]
  links: {delay: 100ns}

packets: {interest_size: 500B, data_overhead: 0B}

routers:
  capacity: 300
  eviction: {name: file, victim: random, chunk: droptail}
  strategy: multipath

producers:
  - {prefix: /x1, at: x1, contents: 50, files: 100, payload: 9KB}
  - {prefix: /x4, at: x4, contents: 50, files: 100, payload: 9KB}
  - {prefix: /y1, at: y1, contents: 50, files: 100, payload: 9KB}
  - {prefix: /y2, at: y2, contents: 50, files: 100, payload: 9KB}

# Each edge router has 51 clients, 17 for the files of each other one. They ask chunk after chunk; for
# the thesis's constant rate, add --set 'clients.*.chunk_rate=666667/s'.
x-client: &client {per_router: 17, rate: 1000/s, popularity: {name: zipf, alpha: 1}}
clients:
  - {<<: *client, prefix: /x1, at: [x4, y1, y2]}
  - {<<: *client, prefix: /x4, at: [x1, y1, y2]}
  - {<<: *client, prefix: /y1, at: [x1, x4, y2]}
  - {<<: *client, prefix: /y2, at: [x1, x4, y1]}

sweep:
  routers.memory: [serial, {name: parallel, fib_cache: false}, parallel]
  routers.placement: [lce, {name: ccndns, segments: 5}]
  clients.*.rate: [500/s, 1000/s, 1500/s, 2000/s, 3000/s, 4000/s]
