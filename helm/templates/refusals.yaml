{{- if not (include "roundsman.redisSecret" .) }}
{{- if or (gt (int .Values.api.replicas) 1) .Values.api.autoscaling.enabled .Values.worker.autoscaling.enabled }}
{{- fail "several replicas need Redis to share their jobs: set redis.url or redis.existingSecret" }}
{{- end }}
{{- end }}
{{- if and .Values.redis.url .Values.redis.existingSecret }}
{{- fail "set redis.url or redis.existingSecret, not both" }}
{{- end }}
{{- if and .Values.apiKeys.value .Values.apiKeys.existingSecret }}
{{- fail "set apiKeys.value or apiKeys.existingSecret, not both" }}
{{- end }}
{{- if and (or .Values.alerts.enabled .Values.worker.autoscaling.enabled) (not .Values.serviceMonitor.enabled) }}
{{- fail "alerts and worker.autoscaling read the metrics that serviceMonitor.enabled collects" }}
{{- end }}
{{- if and .Values.roads.profiles .Values.roads.existingSecret }}
{{- fail "set roads.profiles or roads.existingSecret, not both" }}
{{- end }}
