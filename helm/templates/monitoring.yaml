{{- $name := include "roundsman.name" . }}
{{- if .Values.serviceMonitor.enabled }}
# This Service selects both API and worker pods. Its name becomes their `job` label in Prometheus.
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}-metrics
  labels:
    {{- include "roundsman.labels" . | nindent 4 }}
    app.kubernetes.io/component: metrics
spec:
  clusterIP: None
  selector: {{- include "roundsman.selector" . | nindent 4 }}
  ports:
    - { name: http, port: 8080, targetPort: http }
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ $name }}
  labels: {{ include "roundsman.labels" . | fromYaml | merge (dict) .Values.serviceMonitor.labels | toJson }}
spec:
  selector:
    matchLabels:
      {{- include "roundsman.selector" . | nindent 6 }}
      app.kubernetes.io/component: metrics
  endpoints:
    - port: http
      interval: {{ .Values.serviceMonitor.interval }}
      {{- if .Values.tls.existingSecret }}
      scheme: https
      tlsConfig: {{ toJson .Values.serviceMonitor.tlsConfig }}
      {{- end }}
{{- end }}
{{- if .Values.alerts.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ $name }}
  labels: {{ include "roundsman.labels" . | fromYaml | merge (dict) .Values.alerts.labels | toJson }}
spec: {{- .Files.Get "files/alerts.yaml" | replace "$series" (include "roundsman.series" .) | nindent 2 }}
{{- end }}
{{- if .Values.grafanaDashboard.enabled }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}-grafana
  labels: {{ include "roundsman.labels" . | fromYaml | merge (dict) .Values.grafanaDashboard.labels | toJson }}
data:
  roundsman.json: {{ .Files.Get "files/grafana.json" | quote }}
{{- end }}
