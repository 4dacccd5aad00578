# Patroni on the first of three database machines. On the others, change `name` and each address
# marked "own". The passwords come from the environment: see ../README.md.
scope: mcc
name: db1

restapi:
  listen: 192.0.2.11:8008  # own
  connect_address: 192.0.2.11:8008  # own
  cafile: /etc/patroni/tls/ca.pem
  certfile: /etc/patroni/tls/node.pem
  keyfile: /etc/patroni/tls/node.key
  verify_client: optional  # Health may be read without a certificate, but nothing changed.

ctl:
  cacert: /etc/patroni/tls/ca.pem
  certfile: /etc/patroni/tls/node.pem
  keyfile: /etc/patroni/tls/node.key

etcd3:
  hosts: [192.0.2.11:2379, 192.0.2.12:2379, 192.0.2.13:2379]
  protocol: https
  cacert: /etc/patroni/tls/ca.pem
  cert: /etc/patroni/tls/node.pem
  key: /etc/patroni/tls/node.key

bootstrap:
  # Read once, when the cluster is made. Later, use `patronictl edit-config`.
  dcs:
    # The MCC acknowledges an alert once it is committed, so a commit must be on two machines.
    # Strict: with no standby left, commits wait, and senders keep their messages.
    synchronous_mode: true
    synchronous_mode_strict: true
    synchronous_node_count: 1
    # A dead machine is replaced after `ttl`, and 20 is the least that Patroni allows.
    ttl: 20
    loop_wait: 2
    retry_timeout: 5
    primary_start_timeout: 10
    # Losing etcd does not stop a primary that still reaches every other member.
    failsafe_mode: true
    postgresql:
      use_pg_rewind: true
      use_slots: true
      parameters:
        synchronous_commit: "on"
        max_slot_wal_keep_size: 4GB  # A dead standby must not fill the primary's disk.
  initdb:
    - encoding: UTF8
    - data-checksums

postgresql:
  listen: 192.0.2.11:5432  # own
  connect_address: 192.0.2.11:5432  # own
  bin_dir: /usr/lib/postgresql/15/bin
  data_dir: /var/lib/postgresql/mcc
  pgpass: /var/lib/postgresql/mcc.pgpass
  use_unix_socket: true
  use_unix_socket_repl: true
  authentication:
    superuser:
      username: postgres
      sslmode: verify-full
      sslrootcert: /etc/patroni/tls/ca.pem
    replication:
      username: replicator
      sslmode: verify-full
      sslrootcert: /etc/patroni/tls/ca.pem
  parameters:
    unix_socket_directories: /var/run/postgresql
    ssl: "on"
    ssl_cert_file: /etc/patroni/tls/node.pem
    ssl_key_file: /etc/patroni/tls/node.key
  pg_hba:
    - local all postgres scram-sha-256
    - local replication replicator scram-sha-256
    - hostssl mcc mcc 192.0.2.0/24 scram-sha-256
    - hostssl postgres postgres 192.0.2.0/24 scram-sha-256  # For pg_rewind.
    - hostssl replication replicator 192.0.2.0/24 scram-sha-256

# Resets the machine if Patroni hangs while it is the primary. It needs /dev/watchdog.
watchdog:
  mode: automatic
