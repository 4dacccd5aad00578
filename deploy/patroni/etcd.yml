# etcd on the first of three database machines: `etcd --config-file etcd.yml`. On the others,
# change `name` and the four addresses below it.
name: db1
listen-client-urls: https://192.0.2.11:2379
advertise-client-urls: https://192.0.2.11:2379
listen-peer-urls: https://192.0.2.11:2380
initial-advertise-peer-urls: https://192.0.2.11:2380

initial-cluster: db1=https://192.0.2.11:2380,db2=https://192.0.2.12:2380,db3=https://192.0.2.13:2380
initial-cluster-token: mcc
initial-cluster-state: new
data-dir: /var/lib/etcd/mcc

# Patroni speaks to the gateway, which a configuration file leaves off unless it says so.
enable-grpc-gateway: true
# Patroni writes every few seconds, and etcd stops when its history fills its quota.
auto-compaction-mode: periodic
auto-compaction-retention: 1h

client-transport-security:
  trusted-ca-file: /etc/etcd/tls/ca.pem
  cert-file: /etc/etcd/tls/node.pem
  key-file: /etc/etcd/tls/node.key
  client-cert-auth: true
peer-transport-security:
  trusted-ca-file: /etc/etcd/tls/ca.pem
  cert-file: /etc/etcd/tls/node.pem
  key-file: /etc/etcd/tls/node.key
  client-cert-auth: true
