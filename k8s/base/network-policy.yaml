# Orleans' ports take no API key, so only InfraTwin's own pods may reach them. Probes come from the node and need no rule.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: infratwin-silo
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: infratwin
      app.kubernetes.io/component: silo
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: infratwin
              app.kubernetes.io/component: silo
      ports:
        - port: 11111
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: infratwin
              app.kubernetes.io/component: gateway
      ports:
        - port: 30000
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: infratwin
              app.kubernetes.io/component: silo
      ports:
        - port: 11111
    - ports:
        - port: 53
          protocol: UDP
        - port: 53
          protocol: TCP
    # Storage, webhooks, the JWT issuer and the Kubernetes API, whose addresses differ from one installation to the next.
    - ports:
        - port: 443
        - port: 6443
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: infratwin-gateway
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: infratwin
      app.kubernetes.io/component: gateway
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              infratwin/api-access: "true"
      ports:
        - port: 8080
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: infratwin
              app.kubernetes.io/component: silo
      ports:
        - port: 30000
    - ports:
        - port: 53
          protocol: UDP
        - port: 53
          protocol: TCP
    # Storage and the JWT issuer.
    - ports:
        - port: 443
