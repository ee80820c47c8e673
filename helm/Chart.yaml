apiVersion: v2
name: roundsman
description: A travelling-salesman service, with anytime solvers behind REST and gRPC
type: application
version: 0.1.0
appVersion: "0.1.0"
kubeVersion: ">=1.25.0-0"
