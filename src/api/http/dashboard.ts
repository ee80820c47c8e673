import { fileURLToPath } from "node:url";
import express, { type RequestHandler } from "express";
import { PACKAGE_ROOT } from "../../package-root.js";
import { exchangeOf } from "./exchange.js";

/** The path goes through dist/, so that it also holds when this module runs from src/. */
const FOLDER = fileURLToPath(new URL("dist/dashboard", PACKAGE_ROOT));

/** Leaflet and Swagger UI both have small images in `data:` URLs. */
function policyFor(basemapUrl: string): string {
  const tileServer = /^https?:\/\/[^/]+/.exec(basemapUrl)?.[0].replace("{s}", "*") ?? "";
  return [
    "default-src 'none'",
    ...["script", "style", "connect", "worker"].map((kind) => `${kind}-src 'self'`),
    `img-src 'self' data: ${tileServer}`.trim(),
    ...["base-uri", "form-action", "frame-ancestors"].map((directive) => `${directive} 'none'`),
  ].join("; ");
}

/** Serves the dashboard at `/`, and the API's browser at `/docs`. */
export function serveDashboard(basemapUrl: string): RequestHandler[] {
  const policy = policyFor(basemapUrl);
  const files = express.static(FOLDER, {
    redirect: false,
    extensions: ["html"],
    setHeaders(response, path) {
      exchangeOf(response).record.route = "GET /";
      // The name of a script or a style sheet changes with its content.
      const caching = /\.(js|css)$/.test(path) ? "max-age=31536000, immutable" : "no-cache";
      response.set({ "content-security-policy": policy, "referrer-policy": "no-referrer", "cache-control": caching });
    },
  });
  // The page's links are relative, and would miss from one level down.
  return [({ path }, response, next) => (path === "/docs/" ? response.redirect("../docs") : next()), files];
}
