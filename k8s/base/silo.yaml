apiVersion: apps/v1
kind: Deployment
metadata:
  name: infratwin-silo
spec:
  # The autoscaler owns the number of replicas; one given here would reset it at every apply.
  # Grains move when a silo leaves, so the cluster gets time to settle between one silo and the next.
  minReadySeconds: 30
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: infratwin
      app.kubernetes.io/component: silo
  template:
    metadata:
      labels:
        app.kubernetes.io/name: infratwin
        app.kubernetes.io/component: silo
        # Both must equal Cluster:Name. Orleans takes a silo for dead if no pod with these labels has its name.
        orleans/serviceId: infratwin
        orleans/clusterId: infratwin
    spec:
      serviceAccountName: infratwin-silo
      # The program exits within 60 s of SIGTERM.
      terminationGracePeriodSeconds: 75
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: infratwin
              app.kubernetes.io/component: silo
      containers:
        - name: silo
          image: infratwin
          args: [serve, --config, /etc/infratwin/settings/settings.json]
          env:
            - name: InfraTwin__Storage__Connection
              valueFrom:
                secretKeyRef:
                  name: infratwin-storage
                  key: connection
            - name: InfraTwin__Cluster__Address
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            - name: InfraTwin__Cluster__Kubernetes
              value: "true"
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef:
                  fieldPath: metadata.namespace
            - name: POD_IP
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            - name: ORLEANS_SERVICE_ID
              valueFrom:
                fieldRef:
                  fieldPath: metadata.labels['orleans/serviceId']
            - name: ORLEANS_CLUSTER_ID
              valueFrom:
                fieldRef:
                  fieldPath: metadata.labels['orleans/clusterId']
          envFrom:
            - prefix: InfraTwin__Access__
              secretRef:
                name: infratwin-access
            - prefix: InfraTwin__Webhooks__
              secretRef:
                name: infratwin-webhooks
                optional: true
          ports:
            - name: http
              containerPort: 8080
            - name: silo
              containerPort: 11111
            - name: orleans-gateway
              containerPort: 30000
          # Joining can take minutes when the membership table still lists silos that died together.
          startupProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 72
          livenessProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet:
              path: /health/ready
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 2
          # The CPU limit is the number of cores that .NET sees. Two make three jobs of up to 256 MB, beside 0.4 GB for the silo.
          resources:
            requests:
              cpu: "2"
              memory: 2Gi
            limits:
              cpu: "2"
              memory: 2Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: settings
              mountPath: /etc/infratwin/settings
              readOnly: true
            - name: temporary
              mountPath: /tmp
      volumes:
        - name: settings
          configMap:
            name: infratwin-settings
        - name: temporary
          emptyDir:
            sizeLimit: 2Gi
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: infratwin-silo
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: infratwin
      app.kubernetes.io/component: silo
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: infratwin-silo
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: infratwin-silo
  minReplicas: 3
  maxReplicas: 12
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
  behavior:
    # One silo at a time, and not in the pause between two surveys.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - type: Pods
          value: 1
          periodSeconds: 120
