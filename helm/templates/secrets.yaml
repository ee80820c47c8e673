{{- if not .Values.apiKeys.existingSecret }}
{{- $name := include "roundsman.keysSecret" . }}
{{- $kept := lookup "v1" "Secret" .Release.Namespace $name | dig "data" "keys" "" | b64dec }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}
  labels: {{- include "roundsman.labels" . | nindent 4 }}
data:
  keys: {{ coalesce .Values.apiKeys.value $kept (printf "default:%s" (randAlphaNum 40)) | b64enc | quote }}
{{- end }}
{{- with .Values.redis.url }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "roundsman.redisSecret" $ }}
  labels: {{- include "roundsman.labels" $ | nindent 4 }}
data:
  url: {{ b64enc . | quote }}
{{- end }}
{{- with .Values.roads.profiles }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "roundsman.name" $ }}-roads
  labels: {{- include "roundsman.labels" $ | nindent 4 }}
data:
  profiles: {{ b64enc . | quote }}
  options: {{ toJson $.Values.roads.options | b64enc | quote }}
{{- end }}
