apiVersion: v1
kind: Namespace
metadata:
  name: infratwin
  labels:
    pod-security.kubernetes.io/enforce: restricted
