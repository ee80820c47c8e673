{{- $name := include "roundsman.name" . }}
{{- range $transport := list "http" "grpc" }}
{{- $port := index $.Values.service (printf "%sPort" $transport) }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}-{{ $transport }}
  labels: {{- include "roundsman.labels" $ | nindent 4 }}
spec:
  type: {{ $.Values.service.type }}
  selector:
    {{- include "roundsman.selector" $ | nindent 4 }}
    app.kubernetes.io/component: api
  ports:
    - name: {{ $transport }}
      port: {{ $port }}
      targetPort: {{ $transport }}
      appProtocol: {{ ternary $transport "tls" (empty $.Values.tls.existingSecret) }}
{{- $ingress := index $.Values.ingress $transport }}
{{- if $ingress.enabled }}
{{- $host := required (printf "ingress.%s.host is missing" $transport) $ingress.host }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: {{ $name }}-{{ $transport }}
  labels: {{- include "roundsman.labels" $ | nindent 4 }}
  annotations: {{ toJson $ingress.annotations }}
spec:
  {{- with $ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with $ingress.tlsSecret }}
  tls:
    - { hosts: [{{ quote $host }}], secretName: {{ quote . }} }
  {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: {{ $name }}-{{ $transport }}, port: { name: {{ $transport }} } }
{{- end }}
{{- end }}
