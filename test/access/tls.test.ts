import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { credentials } from "@grpc/grpc-js";
import { expect, test } from "vitest";
import { grpcClient } from "../support/clients.js";
import { roundsman } from "../support/command.js";
import { hasOpenssl } from "../support/needs.js";
import { newFolder, startService } from "../support/service.js";

test.runIf(hasOpenssl)("with a certificate, both ports speak TLS and nothing else", async () => {
  const [tlsCertFile, tlsKeyFile] = ["cert.pem", "key.pem"].map((name) => join(newFolder(), name));
  const subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1"];
  const files = ["-out", tlsCertFile, "-keyout", tlsKeyFile];
  execFileSync("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", ...subject, ...files], { stdio: "ignore" });
  const { url, grpcAddress, grpc } = await startService({ tlsCertFile, tlsKeyFile });

  const env = { NODE_EXTRA_CA_CERTS: tlsCertFile };
  expect(url).toMatch(/^https:/);
  expect((await roundsman(["solve", "examples/deliveries.json", "--server", url], { env }).ended).code).toBe(0);
  await expect(fetch(`${url.replace("https", "http")}/healthz`)).rejects.toThrow("fetch failed");

  const trusting = credentials.createSsl(readFileSync(tlsCertFile));
  const secure = grpcClient(grpcAddress.replace("127.0.0.1", "localhost"), "", trusting);
  expect(await secure.getStatus()).toMatchObject({ workers: 1 });
  secure.raw.close();
  await expect(grpc.getStatus()).rejects.toMatchObject({ status: "UNAVAILABLE" });
});
