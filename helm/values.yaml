image:
  # Build the Dockerfile, push it, and name it here.
  repository: roundsman
  # The chart's appVersion unless given.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# Set one of these to keep jobs in Redis, so that API and worker pods scale separately. Otherwise a single pod keeps the
# jobs on a volume.
redis:
  url: ""
  # A Secret with the URL under `url`.
  existingSecret: ""

# If neither is set, one key is generated, and kept across upgrades.
apiKeys:
  # name:secret,name:secret
  value: ""
  # A Secret with such a list under `keys`.
  existingSecret: ""

tls:
  # A Secret of the type kubernetes.io/tls, for both ports. For `helm test`, the certificate must name the Service, and
  # the Secret must hold ca.crt unless the issuer is a public one.
  existingSecret: ""

roads:
  # As ROUNDSMAN_ROADS: an engine such as car=osrm:http://osrm:5000, or a map such as /maps/town.osm.pbf. A map needs the
  # image's `maps` variant.
  profiles: ""
  # Further options by profile, such as lorry: { costingOptions: { height: 4 } }.
  options: {}
  # In place of those two: a Secret with the profiles under `profiles`, and their options in JSON under `options`.
  existingSecret: ""
  # A volume to mount at /maps, such as persistentVolumeClaim: { claimName: maps }.
  mapsVolume: {}

# Without Redis only. The claim outlives the release.
persistence:
  size: 10Gi
  storageClass: ""
  existingClaim: ""

# The pods that answer calls and run Solve. Without Redis, the one pod also runs the stored jobs.
api:
  replicas: 1
  # Searches that run at once in a pod.
  workers: 2
  resources:
    requests: { cpu: "2", memory: 1Gi }
    limits: { memory: 4Gi }
  autoscaling:
    enabled: false
    maxReplicas: 6
    cpuPercent: 70
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

# With Redis only: the pods that run stored jobs.
worker:
  replicas: 2
  workers: 2
  resources:
    requests: { cpu: "2", memory: 1Gi }
    limits: { memory: 4Gi }
  # Scales with KEDA, on the number of queued and running jobs. It needs serviceMonitor.enabled and prometheusUrl.
  autoscaling:
    enabled: false
    maxReplicas: 20
    # Queued and running jobs for each pod.
    jobsPerReplica: 4
    prometheusUrl: ""
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

shutdown:
  # Calls are still taken for this long, while the pod leaves its Services.
  drainSeconds: 5
  seconds: 10

# Further settings of the server, such as ROUNDSMAN_MAX_STOPS: 50000.
settings: {}

service:
  type: ClusterIP
  httpPort: 8080
  grpcPort: 50051

# A controller's own limits on bodies, buffering and idle time apply too; set them in `annotations`.
ingress:
  http: { enabled: false, className: "", host: "", tlsSecret: "", annotations: {} }
  grpc: { enabled: false, className: "", host: "", tlsSecret: "", annotations: {} }

# This and `alerts` need the Prometheus Operator.
serviceMonitor:
  enabled: false
  interval: 15s
  labels: {}
  # With `tls`, how Prometheus is to check the certificate.
  tlsConfig: {}

alerts:
  enabled: false
  labels: {}

# A ConfigMap for Grafana's sidecar.
grafanaDashboard:
  enabled: false
  labels: { grafana_dashboard: "1" }
