- op: add
  path: /spec/template/spec/volumes/-
  value:
    name: cluster-tls
    secret:
      secretName: infratwin-cluster-tls
- op: add
  path: /spec/template/spec/containers/0/volumeMounts/-
  value:
    name: cluster-tls
    mountPath: /etc/infratwin/cluster-tls
    readOnly: true
- op: add
  path: /spec/template/spec/containers/0/env/-
  value:
    name: InfraTwin__Cluster__Tls__Certificate
    value: /etc/infratwin/cluster-tls/tls.crt
- op: add
  path: /spec/template/spec/containers/0/env/-
  value:
    name: InfraTwin__Cluster__Tls__Key
    value: /etc/infratwin/cluster-tls/tls.key
- op: add
  path: /spec/template/spec/containers/0/env/-
  value:
    name: InfraTwin__Cluster__Tls__Authority
    value: /etc/infratwin/cluster-tls/ca.crt
