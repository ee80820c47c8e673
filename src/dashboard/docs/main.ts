import SwaggerUI from "swagger-ui-dist/swagger-ui-es-bundle.js";
import "swagger-ui-dist/swagger-ui.css";
import "./page.css";

document.documentElement.classList.toggle("dark-mode", matchMedia("(prefers-color-scheme: dark)").matches);

const spec = await (await fetch("openapi.json")).json();
// Calls go to where this page came from, which may be under a proxy's path prefix.
const servers = [{ url: new URL(".", location.href).href.replace(/\/$/, "") }];
SwaggerUI({ dom_id: "#api", spec: { ...spec, servers }, tryItOutEnabled: true, defaultModelsExpandDepth: 0 });
