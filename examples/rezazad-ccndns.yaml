# Figures 3-10 to 3-13 of Rezazad's thesis on CCndnS (2014): how many look-ups CCndnS skips, how many of
# those would have hit, and what that costs against CCndn.
#
# The setting is that of rezazad-ccndn.yaml, but files and stores have the thesis's own sizes, since the
# share of Interests that may skip depends on the length of a segment.
version: 1
repeats: 5
warmup: 5000s               # 800 downloads
duration: 3750s

topology:
  abilene: true

routers:
  capacity: 10000
  eviction: lru
  strategy: multipath

producers:
  - {prefix: /seattle, at: Seattle, contents: 500, files: &files {chunks: 500, lengths: geometric}}
  - {prefix: /sunnyvale, at: Sunnyvale, contents: 500, files: *files}
  - {prefix: /new-york, at: New York, contents: 500, files: *files}
  - {prefix: /washington, at: Washington DC, contents: 500, files: *files}

# Each client stands for the thesis's 500 at a router. Data returns before the next Interest leaves.
x-client: &client {rate: 0.02/s, chunk_rate: 10/s, popularity: {name: zipf, alpha: 1}}
clients:
  - {<<: *client, prefix: /seattle, at: [New York, Washington DC]}
  - {<<: *client, prefix: /sunnyvale, at: [New York, Washington DC]}
  - {<<: *client, prefix: /new-york, at: [Seattle, Sunnyvale]}
  - {<<: *client, prefix: /washington, at: [Seattle, Sunnyvale]}

sweep:
  routers.placement:
    - {name: ccndn, segments: 5, spread: 7}
    - {name: ccndns, segments: 5, spread: 7}
    - {name: ccndns, segments: 3, spread: 4}
    - {name: ccndns, segments: 18, spread: 4}
