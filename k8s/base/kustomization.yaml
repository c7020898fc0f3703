apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: infratwin
resources:
  - namespace.yaml
  - rbac.yaml
  - silo.yaml
  - gateway.yaml
  - network-policy.yaml
# A generated name changes with the content, so new settings roll the pods.
configMapGenerator:
  - name: infratwin-settings
    files:
      - settings.json
