# Three nodes and a controller on one machine; see docs/kubernetes.md.
#
#     docker compose build && docker compose up --detach node && docker compose run --rm controller
#
# Do not use `up --exit-code-from controller`, which stops everything when one node dies.
x-program: &program
  build: .
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  node:
    <<: *program
    entrypoint: [ndnemu-node, --listen=:7400, --insecure]
    scale: ${NODES:-3}
    restart: on-failure
    volumes: [/tmp]

  controller:
    <<: *program
    command: [run, "/scenarios/${SCENARIO:-mapc-grid.yaml}", --nodes=node:7400, "--min-nodes=${NODES:-3}", --wait=2m, --insecure]
    depends_on: [node]
    volumes:
      - ${SCENARIOS:-./examples}:/scenarios:ro
      - results:/results
      - /tmp

# With no route out and no published port, plain text stays on this machine.
networks:
  default:
    internal: true

volumes:
  results:
