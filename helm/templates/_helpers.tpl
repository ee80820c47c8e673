{{/* The base of every resource's name, cut short to leave room for the longest suffix. */}}
{{- define "roundsman.name" -}}
{{- ternary .Release.Name (printf "%s-roundsman" .Release.Name) (contains "roundsman" .Release.Name) | trunc 54 | trimSuffix "-" -}}
{{- end -}}

{{- define "roundsman.selector" -}}
app.kubernetes.io/name: roundsman
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "roundsman.labels" -}}
{{ include "roundsman.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end -}}

{{/* The name of the Secret with the Redis URL. Empty without Redis. */}}
{{- define "roundsman.redisSecret" -}}
{{- .Values.redis.existingSecret | default (ternary "" (printf "%s-redis" (include "roundsman.name" .)) (empty .Values.redis.url)) -}}
{{- end -}}

{{- define "roundsman.keysSecret" -}}
{{- .Values.apiKeys.existingSecret | default (printf "%s-keys" (include "roundsman.name" .)) -}}
{{- end -}}

{{/* The components to deploy. Each has a Deployment, and a section of the values under its name. */}}
{{- define "roundsman.components" -}}
api{{ if include "roundsman.redisSecret" . }} worker{{ end }}
{{- end -}}

{{/* The labels of this release's series in Prometheus. */}}
{{- define "roundsman.series" -}}
namespace="{{ .Release.Namespace }}",job="{{ include "roundsman.name" . }}-metrics"
{{- end -}}

{{- define "roundsman.pod" -}}
automountServiceAccountToken: false
# Kubernetes would inject variables for each Service, such as ROUNDSMAN_GRPC_PORT, which would be read as settings.
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 1000
  runAsGroup: 1000
  fsGroup: 1000
  seccompProfile: { type: RuntimeDefault }
{{- with .Values.image.pullSecrets }}
imagePullSecrets: {{ toJson . }}
{{- end }}
{{- end -}}

{{- define "roundsman.container" -}}
image: "{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}"
imagePullPolicy: {{ .Values.image.pullPolicy }}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
{{- end -}}
