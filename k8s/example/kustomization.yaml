apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
components:
  - ../mutual-tls
images:
  - name: infratwin
    newName: registry.example.com/infratwin
    newTag: 0.1.0
