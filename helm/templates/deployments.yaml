{{- $name := include "roundsman.name" . }}
{{- $redis := include "roundsman.redisSecret" . }}
{{- $tls := .Values.tls.existingSecret }}
{{- $roads := .Values.roads.existingSecret | default (ternary "" (printf "%s-roads" $name) (empty .Values.roads.profiles)) }}
{{- $scheme := ternary "HTTP" "HTTPS" (empty $tls) }}
{{- range $component := splitList " " (include "roundsman.components" .) }}
{{- $own := index $.Values $component }}
{{- $isApi := eq $component "api" }}
{{- $drain := ternary (int $.Values.shutdown.drainSeconds) 0 $isApi }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}-{{ $component }}
  labels: {{- include "roundsman.labels" $ | nindent 4 }}
spec:
  {{- if not $own.autoscaling.enabled }}
  replicas: {{ $own.replicas }}
  {{- end }}
  # Without Redis, only one server may hold the volume.
  strategy: { type: {{ ternary "Recreate" "RollingUpdate" (empty $redis) }} }
  selector:
    matchLabels:
      {{- include "roundsman.selector" $ | nindent 6 }}
      app.kubernetes.io/component: {{ $component }}
  template:
    metadata:
      labels:
        {{- include "roundsman.labels" $ | nindent 8 }}
        app.kubernetes.io/component: {{ $component }}
      annotations:
        # Secrets are read at the start, so a change must replace the pods.
        checksum/secrets: {{ list $.Values.apiKeys $.Values.redis $.Values.roads | toJson | sha256sum | quote }}
        {{- with $own.podAnnotations }}{{ toYaml . | nindent 8 }}{{ end }}
    spec:
      {{- include "roundsman.pod" $ | nindent 6 }}
      terminationGracePeriodSeconds: {{ add $drain $.Values.shutdown.seconds 5 }}
      nodeSelector: {{ toJson $own.nodeSelector }}
      tolerations: {{ toJson $own.tolerations }}
      affinity: {{ toJson $own.affinity }}
      containers:
        - name: roundsman
          {{- include "roundsman.container" $ | nindent 10 }}
          resources: {{ toJson $own.resources }}
          ports:
            - { name: http, containerPort: 8080 }
            {{- if $isApi }}
            - { name: grpc, containerPort: 50051 }
            {{- end }}
          env:
            - { name: ROUNDSMAN_HOST, value: "::" }
            - { name: ROUNDSMAN_WORKERS, value: "{{ $own.workers }}" }
            - { name: ROUNDSMAN_DRAIN_MS, value: "{{ mul $drain 1000 }}" }
            - { name: ROUNDSMAN_SHUTDOWN_MS, value: "{{ mul $.Values.shutdown.seconds 1000 }}" }
            {{- if $isApi }}
            - name: ROUNDSMAN_API_KEYS
              valueFrom: { secretKeyRef: { name: {{ include "roundsman.keysSecret" $ | quote }}, key: keys } }
            {{- end }}
            {{- if $redis }}
            - { name: ROUNDSMAN_ROLE, value: {{ $component }} }
            - name: ROUNDSMAN_REDIS_URL
              valueFrom: { secretKeyRef: { name: {{ quote $redis }}, key: url } }
            {{- end }}
            {{- if $tls }}
            - { name: ROUNDSMAN_TLS_CERT_FILE, value: /tls/tls.crt }
            - { name: ROUNDSMAN_TLS_KEY_FILE, value: /tls/tls.key }
            {{- end }}
            {{- if $roads }}
            - name: ROUNDSMAN_ROADS
              valueFrom: { secretKeyRef: { name: {{ quote $roads }}, key: profiles } }
            - { name: ROUNDSMAN_ROADS_FILE, value: /roads/options }
            {{- end }}
            {{- range $variable, $value := $.Values.settings }}
            {{- /* Helm would print a large number as 1e+06. */}}
            - { name: {{ $variable }}, value: {{ ternary $value (int64 $value) (kindIs "string" $value) | quote }} }
            {{- end }}
          startupProbe:
            httpGet: { path: /readyz, port: http, scheme: {{ $scheme }} }
            periodSeconds: 2
            failureThreshold: 90
          readinessProbe:
            httpGet: { path: /readyz, port: http, scheme: {{ $scheme }} }
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: { path: /healthz, port: http, scheme: {{ $scheme }} }
            timeoutSeconds: 5
            failureThreshold: 6
          volumeMounts:
            - { name: data, mountPath: /data }
            {{- if $tls }}
            - { name: tls, mountPath: /tls, readOnly: true }
            {{- end }}
            {{- if $roads }}
            - { name: roads, mountPath: /roads, readOnly: true }
            {{- end }}
            {{- if $.Values.roads.mapsVolume }}
            - { name: maps, mountPath: /maps, readOnly: true }
            {{- end }}
      volumes:
        - name: data
          {{- if $redis }}
          emptyDir: {}
          {{- else }}
          persistentVolumeClaim: { claimName: {{ $.Values.persistence.existingClaim | default $name | quote }} }
          {{- end }}
        {{- if $tls }}
        - { name: tls, secret: { secretName: {{ quote $tls }} } }
        {{- end }}
        {{- if $roads }}
        - { name: roads, secret: { secretName: {{ quote $roads }} } }
        {{- end }}
        {{- with $.Values.roads.mapsVolume }}
        - {{ merge (dict "name" "maps") . | toJson }}
        {{- end }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ $name }}-{{ $component }}
  labels: {{- include "roundsman.labels" $ | nindent 4 }}
spec:
  # Evict one pod at a time. That includes a lone pod, or its node could never be drained.
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "roundsman.selector" $ | nindent 6 }}
      app.kubernetes.io/component: {{ $component }}
{{- end }}
