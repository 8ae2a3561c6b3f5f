# Figure 3-5 of Rezazad's thesis on CCndnS (2014): CCndn against LCE, LCD and MCD on Abilene.
#
# Files and stores are a twentieth of the thesis's, which has files of 500 chunks and stores of 1000 to
# 25,000. It leaves the rates open. Its R1, R2, R10 and R11 are taken to be the two westmost and the two
# eastmost cities, which gives its paths of about 7 hops.
version: 1
repeats: 10
warmup: 1500s               # 3000 downloads
duration: 1500s

topology:
  abilene: true

routers:
  eviction: lru             # Figure 3-6 has midpoint-lru
  strategy: multipath

producers:
  - {prefix: /seattle, at: Seattle, contents: 500, files: &files {chunks: 25, lengths: geometric}}
  - {prefix: /sunnyvale, at: Sunnyvale, contents: 500, files: *files}
  - {prefix: /new-york, at: New York, contents: 500, files: *files}
  - {prefix: /washington, at: Washington DC, contents: 500, files: *files}

# Each client stands for the thesis's 500 at a router. Data returns before the next Interest leaves.
x-client: &client {rate: 0.25/s, chunk_rate: 10/s, popularity: {name: zipf, alpha: 1}}
clients:
  - {<<: *client, prefix: /seattle, at: [New York, Washington DC]}
  - {<<: *client, prefix: /sunnyvale, at: [New York, Washington DC]}
  - {<<: *client, prefix: /new-york, at: [Seattle, Sunnyvale]}
  - {<<: *client, prefix: /washington, at: [Seattle, Sunnyvale]}

sweep:
  routers.capacity: [50, 500, 1250]
  routers.placement: [lce, lcd, mcd, {name: ccndn, segments: 3, spread: 7}]
