# The line behind the memory figures in docs/kubernetes.md. One client at its far end puts every router to use.
version: 1
duration: 1s
topology:
  line: {routers: 10000}
  links: {delay: 1us}
routers: {capacity: 0}
producers:
  - {prefix: /p, at: [r0], contents: 1000}
clients:
  - {prefix: /p, at: [r9999], rate: 20/s, arrivals: constant, popularity: sequential}
