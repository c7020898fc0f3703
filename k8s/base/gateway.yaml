apiVersion: apps/v1
kind: Deployment
metadata:
  name: infratwin-gateway
spec:
  # The autoscaler owns the number of replicas; one given here would reset it at every apply.
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: infratwin
      app.kubernetes.io/component: gateway
  template:
    metadata:
      labels:
        app.kubernetes.io/name: infratwin
        app.kubernetes.io/component: gateway
    spec:
      serviceAccountName: infratwin-gateway
      # The program exits within 60 s of SIGTERM, which comes after the preStop pause.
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
              app.kubernetes.io/component: gateway
      containers:
        - name: gateway
          image: infratwin
          args: [gateway, --config, /etc/infratwin/settings/settings.json]
          env:
            - name: InfraTwin__Storage__Connection
              valueFrom:
                secretKeyRef:
                  name: infratwin-storage
                  key: connection
          envFrom:
            - prefix: InfraTwin__Access__
              secretRef:
                name: infratwin-access
          ports:
            - name: http
              containerPort: 8080
          # A gateway may have to wait for the first silo.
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
          # Requests still arrive until every node has taken this pod out of the service.
          lifecycle:
            preStop:
              sleep:
                seconds: 5
          resources:
            requests:
              cpu: 500m
              memory: 512Mi
            limits:
              cpu: "2"
              memory: 1Gi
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
apiVersion: v1
kind: Service
metadata:
  name: infratwin
spec:
  selector:
    app.kubernetes.io/name: infratwin
    app.kubernetes.io/component: gateway
  ports:
    - name: http
      port: 80
      targetPort: http
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: infratwin-gateway
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: infratwin
      app.kubernetes.io/component: gateway
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: infratwin-gateway
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: infratwin-gateway
  minReplicas: 2
  maxReplicas: 6
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
