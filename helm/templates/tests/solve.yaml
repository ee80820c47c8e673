{{- $name := include "roundsman.name" . }}
{{- $tls := .Values.tls.existingSecret }}
apiVersion: v1
kind: Pod
metadata:
  # This pod has none of the release's labels, so that no Service routes calls to it.
  name: {{ $name }}-test
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "roundsman.pod" . | nindent 2 }}
  restartPolicy: Never
  containers:
    - name: solve
      {{- include "roundsman.container" . | nindent 6 }}
      resources:
        requests: { cpu: 100m, memory: 128Mi }
        limits: { memory: 256Mi }
      command:
        - sh
        - -c
        - >-
          first=${KEYS%%,*};
          ROUNDSMAN_API_KEY=$(printf %s "${first#*:}" | tr -d '[:space:]')
          node dist/cli/main.js solve examples/deliveries.json --server "$SERVER"
      env:
        - name: SERVER
          value: {{ ternary "http" "https" (empty $tls) }}://{{ $name }}-http.{{ .Release.Namespace }}.svc:{{ .Values.service.httpPort }}
        - name: KEYS
          valueFrom: { secretKeyRef: { name: {{ include "roundsman.keysSecret" . | quote }}, key: keys } }
        {{- if $tls }}
        - { name: NODE_EXTRA_CA_CERTS, value: /tls/ca.crt }
      volumeMounts:
        - { name: tls, mountPath: /tls, readOnly: true }
  volumes:
    - { name: tls, secret: { secretName: {{ quote $tls }} } }
        {{- end }}
