import { execFileSync } from "node:child_process";
import { parseAllDocuments } from "yaml";
import { ROOT } from "../support/command.js";

const cluster = { redis: { url: "redis://redis:6379" } };
const ingress = (host) => ({ enabled: true, className: "nginx", host, tlsSecret: "public" });

export const MODES = {
  "one replica": {},
  cluster,
  "secrets of one's own": {
    redis: { existingSecret: "my-redis" },
    apiKeys: { existingSecret: "my-keys" },
    tls: { existingSecret: "my-tls" },
  },
  everything: {
    ...cluster,
    api: { replicas: 2, autoscaling: { enabled: true } },
    worker: { autoscaling: { enabled: true, prometheusUrl: "http://prometheus:9090" } },
    settings: { ROUNDSMAN_KEEP_JOBS_MS: 86_400_000, ROUNDSMAN_LOG_LEVEL: "warn" },
    ingress: { http: ingress("tsp.example.com"), grpc: ingress("grpc.example.com") },
    serviceMonitor: { enabled: true },
    alerts: { enabled: true },
    grafanaDashboard: { enabled: true },
  },
};

export const helm = (command, values) =>
  execFileSync("helm", [...command, "helm", "--namespace", "maps", "--values", "-"], {
    cwd: ROOT,
    input: JSON.stringify(values),
    encoding: "utf8",
    stdio: "pipe",
  });

/** Returns a function that gives the manifests of a kind. */
export function render(values) {
  const documents = parseAllDocuments(helm(["template", "roundsman"], values));
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) throw error;
  const manifests = documents.map((document) => document.toJS());
  return (kind) => manifests.filter((manifest) => manifest?.kind === kind);
}

export const podOf = ({ spec }) => spec.template?.spec ?? spec;

/** The alerting rules, and every PromQL query in the chart. */
export function renderMonitoring() {
  const of = render(MODES.everything);
  const rules = of("PrometheusRule")[0].spec;
  const { panels } = JSON.parse(of("ConfigMap")[0].data["roundsman.json"]);
  const queries = [
    ...[...rules.groups[0].rules, ...panels.flatMap(({ targets }) => targets)].map(({ expr }) => expr),
    of("ScaledObject")[0].spec.triggers[0].metadata.query,
  ];
  return { rules, queries };
}
