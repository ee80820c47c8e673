import { fileURLToPath } from "node:url";
import express, { type RequestHandler } from "express";
import { PACKAGE_ROOT } from "../../package-root.js";
import { exchangeOf } from "./exchange.js";

/** The path goes through dist/, so that it also holds when this module runs from src/. */
const FOLDER = fileURLToPath(new URL("dist/dashboard", PACKAGE_ROOT));

const POLICY = [
  "default-src 'none'",
  ...["script", "style", "img", "connect", "worker"].map((kind) => `${kind}-src 'self'`),
  ...["base-uri", "form-action", "frame-ancestors"].map((directive) => `${directive} 'none'`),
].join("; ");

export function serveDashboard(): RequestHandler {
  return express.static(FOLDER, {
    redirect: false,
    setHeaders(response, path) {
      exchangeOf(response).record.route = "GET /";
      // The name of a script or a style sheet changes with its content.
      const caching = /\.(js|css)$/.test(path) ? "max-age=31536000, immutable" : "no-cache";
      response.set({ "content-security-policy": POLICY, "referrer-policy": "no-referrer", "cache-control": caching });
    },
  });
}
