{{- $name := include "roundsman.name" . }}
{{- with .Values.api }}
{{- if .autoscaling.enabled }}
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: {{ $name }}-api
  labels: {{- include "roundsman.labels" $ | nindent 4 }}
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ $name }}-api }
  minReplicas: {{ .replicas }}
  maxReplicas: {{ .autoscaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: {{ .autoscaling.cpuPercent }} }
{{- end }}
{{- end }}
{{- with .Values.worker }}
{{- if .autoscaling.enabled }}
{{- $series := include "roundsman.series" $ }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: {{ $name }}-worker
  labels: {{- include "roundsman.labels" $ | nindent 4 }}
spec:
  scaleTargetRef: { name: {{ $name }}-worker }
  minReplicaCount: {{ .replicas }}
  maxReplicaCount: {{ .autoscaling.maxReplicas }}
  triggers:
    - type: prometheus
      metadata:
        serverAddress: {{ required "worker.autoscaling.prometheusUrl is missing" .autoscaling.prometheusUrl | quote }}
        # Every pod reports the whole queue. Running jobs count too, or an empty queue would scale busy pods down.
        query: >-
          max(roundsman_queue_depth{ {{- $series }},lane="stored"})
          + max(roundsman_jobs{ {{- $series }},state="RUNNING"})
        threshold: "{{ .autoscaling.jobsPerReplica }}"
        # The metric is missing while Redis is unreachable, which must not be taken for an empty queue.
        ignoreNullValues: "false"
{{- end }}
{{- end }}
