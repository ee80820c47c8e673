import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { settingOptions } from "../../src/cli/settings.js";
import { VERSION } from "../../src/version.js";
import { ROOT } from "../support/command.js";
import { hasHelm } from "../support/needs.js";
import { helm, MODES, podOf, render } from "./render.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const settings = new Map(settingOptions().map((option) => [option.envVar, option]));
const nameOf = ({ metadata }) => metadata.name;
const variablesOf = (manifest) =>
  Object.fromEntries(podOf(manifest).containers[0].env.map(({ name, value }) => [name, value]));
const selected = (selector, deployments) =>
  deployments.filter(({ spec }) =>
    Object.entries(selector).every(([key, value]) => spec.template.metadata.labels[key] === value),
  );

test("the schema and the compose file name only real settings, and the chart has the package's version", () => {
  const { services } = parse(read("examples/cluster/compose.yaml"), { merge: true });
  const offered = JSON.parse(read("helm/values.schema.json")).properties.settings.propertyNames.enum;
  expect([...settings.keys()]).toEqual(
    expect.arrayContaining([...offered, ...Object.keys(services.first.environment)]),
  );
  expect(parse(read("helm/Chart.yaml")).appVersion).toBe(VERSION);
});

describe.runIf(hasHelm)("the chart", () => {
  describe.each(Object.entries(MODES))("with %s", (_, values) => {
    test("passes helm lint", () => {
      expect(helm(["lint", "--strict"], values)).toContain("0 chart(s) failed");
    });

    test("sets only real settings, to values that they take, and waits out the shutdown", () => {
      const deployments = render(values)("Deployment");
      expect(deployments.length).toBeGreaterThan(0);
      for (const deployment of deployments) {
        const variables = variablesOf(deployment);
        expect([...settings.keys()]).toEqual(expect.arrayContaining(Object.keys(variables)));
        for (const [name, value] of Object.entries(variables)) if (value) settings.get(name).parseArg(value);
        const shutdownMs = Number(variables.ROUNDSMAN_DRAIN_MS) + Number(variables.ROUNDSMAN_SHUTDOWN_MS);
        expect(1000 * podOf(deployment).terminationGracePeriodSeconds).toBeGreaterThan(shutdownMs);
      }
    });

    test("restricts every pod, and gives it only Secrets that exist", () => {
      const of = render(values);
      const secrets = [...of("Secret").map(nameOf), ...Object.values(values).map((part) => part.existingSecret)];
      for (const pod of [...of("Deployment"), ...of("Pod")].map(podOf)) {
        expect(pod).toMatchObject({
          enableServiceLinks: false,
          securityContext: { runAsNonRoot: true, seccompProfile: { type: "RuntimeDefault" } },
          containers: [
            {
              securityContext: {
                allowPrivilegeEscalation: false,
                readOnlyRootFilesystem: true,
                capabilities: { drop: ["ALL"] },
              },
              resources: { limits: { memory: expect.any(String) } },
            },
          ],
        });
        for (const { valueFrom } of pod.containers[0].env)
          if (valueFrom) expect(secrets).toContain(valueFrom.secretKeyRef.name);
      }
    });

    test("sends calls to the API pods alone, and has a disruption budget for each Deployment", () => {
      const of = render(values);
      const deployments = of("Deployment");
      const behind = Object.fromEntries(
        of("Service").map((service) => [nameOf(service), selected(service.spec.selector, deployments).map(nameOf)]),
      );
      expect(behind).toMatchObject({ "roundsman-http": ["roundsman-api"], "roundsman-grpc": ["roundsman-api"] });
      expect(of("PodDisruptionBudget").flatMap(({ spec }) => selected(spec.selector.matchLabels, deployments))).toEqual(
        deployments,
      );
    });
  });

  test("is one replica on a volume by default", () => {
    const of = render({});
    expect(of("Deployment")).toMatchObject([{ spec: { replicas: 1, strategy: { type: "Recreate" } } }]);
    const [{ persistentVolumeClaim }] = podOf(of("Deployment")[0]).volumes;
    expect(of("PersistentVolumeClaim").map(nameOf)).toEqual([persistentVolumeClaim.claimName]);
  });

  test("with Redis has API and worker pods and no volume, and leaves their number to the autoscalers", () => {
    const of = render(MODES.everything);
    expect(
      of("Deployment").map((deployment) => [variablesOf(deployment).ROUNDSMAN_ROLE, deployment.spec.replicas]),
    ).toEqual([
      ["api", undefined],
      ["worker", undefined],
    ]);
    const targets = [...of("HorizontalPodAutoscaler"), ...of("ScaledObject")].map(
      ({ spec }) => spec.scaleTargetRef.name,
    );
    expect(targets).toEqual(of("Deployment").map(nameOf));
    expect([of("PersistentVolumeClaim").length, of("Ingress").length]).toEqual([0, 2]);
  });

  test.each([
    [{ api: { replicas: 2 } }, "need Redis"],
    [{ api: { autoscaling: { enabled: true } } }, "need Redis"],
    [{ alerts: { enabled: true } }, "serviceMonitor.enabled"],
    [{ ingress: { http: { enabled: true } } }, "ingress.http.host"],
    [{ replicas: 2 }, "replicas"],
    [{ settings: { ROUNDSMAN_MAX_STOP: 5 } }, "ROUNDSMAN_MAX_STOP"],
  ])("refuses %j", (values, words) => {
    expect(() => render(values)).toThrow(words);
  });
});

test.runIf(hasHelm)("road profiles reach every pod through a Secret, and a map through a volume", () => {
  const roads = {
    profiles: "/maps/a.osm.pbf",
    options: { car: { callsAtOnce: 2 } },
    mapsVolume: { hostPath: { path: "/m" } },
  };
  const of = render({ roads, redis: { url: "redis://redis" } });
  const secret = of("Secret").find(({ data }) => data.profiles);
  expect([atob(secret.data.profiles), JSON.parse(atob(secret.data.options))]).toEqual([roads.profiles, roads.options]);
  expect(of("Deployment")).toHaveLength(2);
  for (const { containers, volumes } of of("Deployment").map(podOf)) {
    const secretKeyRef = { name: secret.metadata.name, key: "profiles" };
    expect(containers[0].env).toContainEqual({ name: "ROUNDSMAN_ROADS", valueFrom: { secretKeyRef } });
    expect(containers[0].volumeMounts.map(({ mountPath }) => mountPath)).toEqual(["/data", "/roads", "/maps"]);
    expect(volumes).toContainEqual({ name: "maps", ...roads.mapsVolume });
  }
});

test.runIf(hasHelm)("pods listen on IPv6 and IPv4", () => {
  expect(podOf(render({})("Deployment")[0]).containers[0].env).toContainEqual({ name: "ROUNDSMAN_HOST", value: "::" });
});
