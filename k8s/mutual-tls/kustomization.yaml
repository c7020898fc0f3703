apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - path: certificates.yaml
    target:
      kind: Deployment
      name: infratwin-(silo|gateway)
