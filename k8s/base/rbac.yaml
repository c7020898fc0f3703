apiVersion: v1
kind: ServiceAccount
metadata:
  name: infratwin-silo
automountServiceAccountToken: true
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: infratwin-gateway
automountServiceAccountToken: false
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: infratwin-silo
rules:
  # Orleans needs "patch" only to mend a pod's orleans/ labels, and "delete" only with DeleteDefunctSiloPods, which is off.
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: infratwin-silo
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: infratwin-silo
subjects:
  - kind: ServiceAccount
    name: infratwin-silo
